using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>An end with its part of a face.</summary>
/// <param name="End">Of a plain kind.</param>
/// <param name="Applies">In position and time: 1 on its part, and else 0.</param>
internal sealed record Patch(Boundary End, Expr Applies);

/// <summary>
/// A face that several ends share, cell by cell. If any is open, the whole halo repeats the last cell, and the closed
/// ones act through the flux on the face alone.
/// </summary>
/// <param name="Parts">Of which exactly one applies at each point.</param>
/// <param name="Conditions">The case's formulas that tell them apart.</param>
internal sealed record Patched(IReadOnlyList<Patch> Parts, IReadOnlyList<Formula> Conditions) : Boundary
{
    public override IEnumerable<Patch> Patches => Parts;

    public override EdgeRule Halo => Any(end => end.Halo == EdgeRule.Repeat) ? EdgeRule.Repeat : EdgeRule.Mirror;

    public override bool IsSymmetryPlane => Parts.All(patch => patch.End.IsSymmetryPlane);

    public override bool IsNoSlip => Any(end => end.IsNoSlip);

    public override bool IsPorous => Any(end => end.IsPorous);

    public override bool MayDrainEntropy => Any(end => end.MayDrainEntropy);

    /// <summary>A patch's formulas need a value only on its own part.</summary>
    public override IEnumerable<Formula> Formulas => Conditions.Concat(Parts.SelectMany(
        patch => patch.End.AllFormulas,
        (patch, formula) => formula with { Value = If(patch.Applies > 0, formula.Value, 1) }));

    public override Amounts Seepage(DiscreteFlow flow, Face face) => Amounts.Total(Parts.Select(
        patch => patch.End.Seepage(flow, face).Map(flux => If(flow.OnFace(face, patch.Applies) > 0, flux, 0))));

    public override IReadOnlyList<Expr> VelocityBehind(DiscreteFlow flow, Face face, IReadOnlyList<Expr> copy)
    {
        var reflected = Vectors.Reflected(copy, flow.Mesh.Axes[face.Axis].EndNormal);
        IReadOnlyList<Expr> Behind(Boundary end) => end.VelocityBehind(flow, face, end.Halo == Halo ? copy : reflected);
        return [.. copy.Select((_, k) => Choose(flow, face, end => Behind(end)[k]))];
    }

    public override Expr TemperatureBehind(DiscreteFlow flow, Face face, Expr copy) =>
        Choose(flow, face, end => end.TemperatureBehind(flow, face, copy));

    public override bool Holds(Field field) => Any(end => end.Holds(field));

    public override Expr CarriedBehind(DiscreteFlow flow, Face face, Field field, Expr copy) =>
        Choose(flow, face, end => end.CarriedBehind(flow, face, field, copy));

    private bool Any(Func<Boundary, bool> isOfKind) => Parts.Any(patch => isOfKind(patch.End));

    private Expr Choose(DiscreteFlow flow, Face face, Func<Boundary, Expr> value) => Parts.SkipLast(1).Aggregate(
        value(Parts[^1].End), (others, patch) => If(flow.OnFace(face, patch.Applies) > 0, value(patch.End), others));
}
