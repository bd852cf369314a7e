using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>What diffusion must know of the face after this cell, in case it belongs to an end.</summary>
internal sealed class EndFaces(DiscreteFlow flow)
{
    /// <summary>1 if it belongs to an end of some kind, and else 0.</summary>
    public Expr IsOn(MeshAxis normal, Func<Boundary, bool> isOfKind) =>
        Sum(Of(normal).Select(end => end.End.Where(flow, end.Face, isOfKind) * normal.IsOn(end.Face)));

    /// <summary>
    /// The weight that carries slopes and coefficients on to the faces of the ends that hold a value, and 0 on other
    /// faces. It may differ from patch to patch. It needs a mirror image, which a face with an open patch lacks.
    /// </summary>
    public Expr Extrapolation(MeshAxis normal, Func<Boundary, bool> holdsValue) => Sum(
        from end in Of(normal)
        where end.End.Halo == EdgeRule.Mirror
        select end.End.Where(flow, end.Face, holdsValue) * normal.ExtrapolationTo(end.Face));

    /// <summary>A slip wall's mirror image has shear where the wall is curved, or meets another patch.</summary>
    public Expr[] WithoutShearOnSlip(Expr[] force, MeshAxis normal)
    {
        bool hasShear = normal.IsCurved || Of(normal).Any(end => end.End is Patched);
        var slips = hasShear ? IsOn(normal, end => end is { Halo: EdgeRule.Mirror, IsNoSlip: false }) : 0;
        return [.. force.Zip(Vectors.Tangential(force, normal.EndNormal), (whole, shear) => whole - slips * shear)];
    }

    private IEnumerable<(Face Face, Boundary End)> Of(MeshAxis normal) =>
        flow.Grid.Ends<Boundary>().Where(end => end.Face.Axis == normal.Number);
}
