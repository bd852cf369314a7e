using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Equations;

/// <summary>
/// What passes one end, where that is not what the pairs of cells across it make of the halo. All values are
/// inward, and in the units of <see cref="AxisFluxes"/>.
/// </summary>
internal sealed class EndFluxes(DiscreteFlow flow, Face face, Boundary end, AxisFluxes fluxes)
{
    private readonly Medium medium = new(flow);

    public Face Face => face;

    public Boundary End => end;

    /// <summary>Whether any fluid can pass.</summary>
    public bool IsPermeable => end.Halo == EdgeRule.Repeat || end.IsPorous;

    /// <summary>1 where the nearest point of the face is a no-slip wall, and else 0.</summary>
    public Expr IsNoSlip => end.Where(flow, face, patch => patch.IsNoSlip);

    /// <inheritdoc cref="Boundary.Gain"/>
    public Expr Gain => end.Gain(flow, face);

    /// <summary>What this cell gets beyond the inflow between pairs.</summary>
    public Amounts Extra => end.Halo == EdgeRule.Repeat
        ? Beside(Passing + Pressure - fluxes.ConvectionAt(face))
        : Amounts.Total(Enumerable.Range(0, flow.Scheme.Order / 2).Select(SeepageAtDepth));

    /// <summary>In the cell beside the end: what the fluid that passes takes along.</summary>
    public Amounts Passing => end.Seepage(flow, face).Map(flux => flux.Stored())
        + face.Inward * end.Where(flow, face, patch => patch is OpenEnd) * medium.Transport(Axis.Area);

    /// <summary>In that cell: what diffusion brings in.</summary>
    public Amounts Diffusing => fluxes.DiffusionAt(face);

    /// <summary>In that cell: the force of the pressure on it.</summary>
    public Amounts Pressure => Amounts.None.WithMomentum(end.Halo == EdgeRule.Repeat
        ? Axis.Area.Select(part => face.Inward * medium.Pressure * part)
        : Axis.Area.Zip(fluxes.ConvectionAt(face).Momentum, (part, passed) => part.Value == 0 ? 0 : passed));

    private MeshAxis Axis => fluxes.Axis;

    /// <summary>Some values in the cell beside the end, and 0 in all others.</summary>
    public Amounts Beside(Amounts values) => values.Map(value => If(flow.Mesh.IsBeside(face), value, 0));

    /// <summary>
    /// A mirror image passes nothing, so each pair across the end gets the seepage on top. That is the flux of an image
    /// whose velocity is odd about the wall's.
    /// </summary>
    private Amounts SeepageAtDepth(int depth)
    {
        var isThere = flow.Mesh.ByDepth(face, other => other == depth ? 1 : 0) > 0;
        return Closure.Share(flow.Scheme.Order, depth)
            * end.Seepage(flow, face).Map(flux => If(isThere, flux.At(face.Axis, -face.Inward * depth), 0));
    }
}
