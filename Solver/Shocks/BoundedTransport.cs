using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// Carries a field with a face's mass flux so that no cell leaves the range of its neighbours (Larrouturou 1991). The
/// value on the face is upwind of fifth order, within the monotone bounds of Suresh and Huynh (1997). Fronts stay sharp
/// and free of wiggles, but smooth extrema are clipped.
/// </summary>
internal static class BoundedTransport
{
    /// <summary>The face may differ from its upwind cell by so many times the jump into that cell.</summary>
    private const double Steepness = 1.5;

    /// <summary>An adaptive step times a rate of decay is at most this.</summary>
    private const double StepTimesDecay = 2;

    /// <summary>The flux of each carried field on the face after this cell.</summary>
    public static Amounts Flux(DiscreteFlow flow, MeshAxis axis, Expr massFlux) => Amounts.Of(
        flow.CarriedFields,
        field =>
        {
            var phi = flow.Cell.PerMass(field);
            Expr Downstream(int cells) => If(massFlux > 0, phi.At(axis.Number, cells), phi.At(axis.Number, 1 - cells));
            return massFlux * OnFace([.. Enumerable.Range(-2, 5).Select(Downstream)]);
        });

    /// <summary>It keeps the flow's own CFL numbers to the sum of 1/(1 + steepness) that the bounds need.</summary>
    public static Expr DecayRate(DiscreteFlow flow) => StepTimesDecay * (1 + Steepness) * Sum(flow.Mesh.ActiveAxes
        .Select(axis => axis.InverseWidth * Abs(Dot(flow.Cell.StoredState.Velocity, axis.Normal))));

    /// <summary>Between the third and the fourth of five values along the stream.</summary>
    private static Expr OnFace(Expr[] q)
    {
        Expr[] jumps = [.. q.Zip(q.Skip(1), (before, after) => after - before)];
        var wanted = Dot(jumps, [-2.0 / 60, 11.0 / 60, 24.0 / 60, -3.0 / 60]);
        return q[2] + Minmod(wanted, Minmod(jumps[2], Steepness * jumps[1]));
    }

    private static Expr Minmod(Expr a, Expr b) => Max(Min(a, b), Min(Max(a, b), 0));
}
