using ClusterFlow.Solver.Fields;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// How fast a force f and a heating Q act, from the derivatives of their formulas. By themselves they give
/// v̇ = f/ρ and Ṫ = Q/(ρ cv) at a fixed density.
/// </summary>
internal sealed class SourceRates(DiscreteFlow flow, IReadOnlyList<Expr> force, Expr heating)
{
    /// <summary>An oscillation in time is only integrated, so its errors do not compound like a decay's.</summary>
    private const double FrequencyShare = 0.5;

    private readonly Expr[] velocity = [.. Symbols.Velocity.Take(force.Count)];
    private readonly Expr[] acceleration = [.. force.Select(f => f * (1 / Symbols.Density))];
    private readonly Expr warming = heating * flow.Cell.InverseHeatCapacity;

    /// <summary>
    /// The pace looks a step ahead as well, since a source may switch on, and a quadratic drag has no slope at rest.
    /// </summary>
    public Rates InCell()
    {
        var now = flow.Cell.StoredState;
        var (stiffness, pace) = (Stiffness(), Max(Stiffness(), Pace()));
        var paceNow = Finite(flow.Here(pace, now));
        var step = 1 / Max(paceNow, new Convection().Rates(flow).Waves);
        var ahead = now with
        {
            Velocity = [.. now.Velocity.Zip(acceleration, (v, a) => v + step * flow.Here(a, now))],
            Temperature = now.Temperature + step * flow.Here(warming, now),
        };
        var paceAhead = Finite(flow.Here(pace.Substitute([Symbols.Time], [Symbols.Time + step]), ahead));
        return new Rates { SourceStiffness = Finite(flow.Here(stiffness, now)), SourcePace = Max(paceNow, paceAhead) };
    }

    /// <summary>A formula such as |v| v has no derivative at single points, which then set no limit.</summary>
    public static Expr Finite(Expr rate) => If(rate < double.PositiveInfinity, rate, 0);

    /// <summary>The pace that follows the fastest oscillation of some formulas in time.</summary>
    public static Expr Frequency(IEnumerable<Expr> formulas) => Largest(Graph.Nodes([.. formulas])
        .Where(node => node.Op is Op.Sin or Op.Cos)
        .Select(node => FrequencyShare * node.Operands[0].Derivative(Symbols.Time))
        .Distinct());

    private static Expr Largest(IEnumerable<Expr> values) => values.Select(Abs).DefaultIfEmpty(0).Aggregate(Max);

    /// <summary>Gershgorin's bound on ∂(v̇, Ṫ)/∂(v, T), with T scaled so that the two couplings are alike.</summary>
    private Expr Stiffness()
    {
        var T = Symbols.Temperature;
        Expr ByVelocity(Expr rate) => Sum(velocity.Select(v => Abs(rate.Derivative(v))));
        var coupling = Sqrt(Largest(acceleration.Select(a => a.Derivative(T))) * ByVelocity(warming));
        return Largest([.. acceleration.Select(ByVelocity), warming.Derivative(T)]) + coupling;
    }

    /// <summary>The relative change of T and the change of the Mach number, and the frequencies in time.</summary>
    private Expr Pace()
    {
        var c = flow.Cell.Stored(flow.Properties.SoundSpeed);
        return Largest([Frequency([.. force, heating]), warming / Symbols.Temperature, Largest(acceleration) / c]);
    }
}
