namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// Positions and lengths along one axis, for any index, also beyond its ends. Face i lies between cells i and i + 1.
/// </summary>
internal sealed class AxisMetrics(Axis axis, int order)
{
    private readonly double[] centres = axis.Centres();
    private readonly double[] faces = axis.Faces();

    /// <summary>Whether an index lies beyond an end whose halo is a mirror image.</summary>
    public bool IsMirrored(int i) =>
        (i < 0 ? axis.Ends?.Min : i >= axis.Cells ? axis.Ends?.Max : null) is { Halo: EdgeRule.Mirror };

    /// <summary>The cell inside that a cell of the halo copies; any other cell is its own image.</summary>
    public int Image(int i) => axis.IsPeriodic ? (i % axis.Cells + axis.Cells) % axis.Cells
        : IsMirrored(i) ? Image(i < 0 ? -1 - i : 2 * axis.Cells - 1 - i)
        : Math.Clamp(i, 0, axis.Cells - 1);

    /// <summary>The centre of a cell; beyond an end, where its periodic or mirror image lies.</summary>
    public double Centre(int i) => i < 0 ? Beyond(axis.Min, Centre, -1 - i, i + axis.Cells, -1)
        : i >= axis.Cells ? Beyond(axis.Max, Centre, 2 * axis.Cells - 1 - i, i - axis.Cells, 1)
        : centres[i];

    /// <summary>The width that makes the divergence of a linear flux exact. The widths sum to the length.</summary>
    public double Width(int i)
    {
        double Effective(int face) =>
            Face(face) - FourthOrder(face) / 24 * (Face(face + 1) - 2 * Face(face) + Face(face - 1));

        // A halo cell has the very bits of its image, so that the two copies of a periodic face carry the same flux.
        int image = axis.IsPeriodic ? Image(i) : Math.Clamp(i, 0, axis.Cells - 1);
        return Effective(image) - Effective(image - 1);
    }

    /// <summary>The distance that makes the staggered difference across a face exact for a linear function.</summary>
    public double Gap(int face)
    {
        int i = axis.IsPeriodic ? Image(face) : face;
        double gap = Centre(i + 1) - Centre(i);
        return gap - FourthOrder(i) / 24 * (Centre(i + 2) - Centre(i - 1) - 3 * gap);
    }

    /// <summary>
    /// 1/Δx² as diffusion sees a cell. On a stretched axis a gap can be much shorter than the cell is wide, above all
    /// that to its image behind a wall.
    /// </summary>
    public double InverseSpacingSquared(int i) =>
        Math.Max(1 / Width(i), (Coupling(i - 1) + Coupling(i)) / 2) * (1 / Width(i));

    /// <summary>The distance between the second cells on either side of a face.</summary>
    public double WideGap(int face) => Centre(face + 2) - Centre(face - 1);

    /// <summary>
    /// The e in u₀ + e (u₀ − u₁), which carries the two nearest cells' values on to an end's face: ½ for equal cells.
    /// It is 0 on other faces, on a plane of symmetry, and at second order.
    /// </summary>
    public double Extrapolation(int face) => order > 2 && (face == -1 || face == axis.Cells - 1)
        && FourthOrder(face) == 0 ? Gap(face) / (WideGap(face) - Gap(face)) : 0;

    /// <summary>
    /// 1 on a face where diffusion is of fourth order, and else 0: neither it nor a neighbour may reach beyond an end,
    /// unless that is a plane of symmetry of a straight axis.
    /// </summary>
    public double FourthOrder(int face) => order > 2
        && (face >= 1 || IsSmoothAcross(axis.Ends?.Min))
        && (face < axis.Cells - 2 || IsSmoothAcross(axis.Ends?.Max)) ? 1 : 0;

    private bool IsSmoothAcross(End? end) => end is null || (end.IsSymmetryPlane && !axis.IsCurved);

    /// <summary>
    /// 1/<see cref="Gap"/>, or more where the extrapolated slope on a wall weighs more in Gershgorin's bound than the
    /// fourth-order differences that the bound is made for.
    /// </summary>
    private double Coupling(int face)
    {
        double e = Extrapolation(face);
        double onWall = (1 + e) / Gap(face) + e / WideGap(face);
        return Math.Max(1 / Gap(face), e == 0 ? 0 : 4 * onWall / Staggered.LargestEigenvalue(order));
    }

    private double Face(int i) => i < -1 ? Beyond(axis.Min, Face, -2 - i, i + axis.Cells, -1)
        : i >= axis.Cells ? Beyond(axis.Max, Face, 2 * axis.Cells - 2 - i, i - axis.Cells, 1)
        : faces[i + 1];

    private double Beyond(double end, Func<int, double> position, int mirrored, int wrapped, int side) =>
        axis.IsPeriodic ? position(wrapped) + side * axis.Length : 2 * end - position(mirrored);
}
