namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// The shape of a curved block: where each point s of the unit square or cube lies, in m. A grid of three axes with a
/// mapping of two is extruded, and its z axis is a straight one.
/// </summary>
/// <param name="Dimensions">2 or 3. With 2, s₃ is ignored and z is 0.</param>
internal abstract record Mapping(int Dimensions)
{
    /// <summary>Of a side of the unit cube. Differences over it are good to about 1e-9.</summary>
    private const double Nudge = 1e-6;

    /// <summary>1 if the axes are right-handed, and else −1.</summary>
    public int Handedness
    {
        get
        {
            var s = new Point(0.5, 0.5, 0.5);
            return Tangent(0, s).Cross(Tangent(1, s)).Dot(Tangent(2, s)) < 0 ? -1 : 1;
        }
    }

    public abstract Point At(Point s);

    /// <summary>From one end of an axis to the other. Along a periodic axis it is the same all over the face.</summary>
    public Point Span(int axis, Point s) => At(s.With(axis, 1)) - At(s.With(axis, 0));

    /// <summary>The derivative by one part of s.</summary>
    public Point Tangent(int axis, Point s)
    {
        var (from, to) = (Math.Max(s[axis] - Nudge, 0), Math.Min(s[axis] + Nudge, 1));
        return axis < Dimensions ? 1 / (to - from) * (At(s.With(axis, to)) - At(s.With(axis, from))) : Point.Along(2);
    }

    /// <summary>The unit normal of the surface on which one part of s is constant, towards where that grows.</summary>
    public Point Normal(int axis, Point s) =>
        Handedness * Tangent((axis + 1) % 3, s).Cross(Tangent((axis + 2) % 3, s)).Unit;
}

/// <summary>A mapping by one formula in <see cref="Variables"/> for each coordinate.</summary>
internal sealed record FormulaMapping(IReadOnlyList<Expr> Formulas) : Mapping(Formulas.Count)
{
    private readonly Interpreter interpreter = new(Variables, Formulas);

    public static IReadOnlyList<Expr> Variables { get; } =
        [Expr.Variable("s1"), Expr.Variable("s2"), Expr.Variable("s3")];

    public override Point At(Point s)
    {
        lock (interpreter)
        {
            double[] x = interpreter.Evaluate(s.X, s.Y, s.Z);
            return new(x[0], x[1], x.ElementAtOrDefault(2));
        }
    }
}

/// <summary>A mapping that is linear along each axis between the corners that a mesh file gives.</summary>
/// <param name="Counts">Of the corners along each axis; 1 along z in a plane.</param>
/// <param name="Nodes">x fastest.</param>
internal sealed record NodeMapping(Index3 Counts, Point[] Nodes) : Mapping(Counts.Z > 1 ? 3 : 2)
{
    public override Point At(Point s) => Between(s, Dimensions - 1, 0);

    private Point Between(Point s, int axis, long earlier)
    {
        if (axis < 0)
        {
            return Nodes[earlier];
        }

        double place = s[axis] * (Counts[axis] - 1);
        int low = Math.Clamp((int)place, 0, Counts[axis] - 2);
        var first = Between(s, axis - 1, earlier * Counts[axis] + low);
        return first + (place - low) * (Between(s, axis - 1, earlier * Counts[axis] + low + 1) - first);
    }
}
