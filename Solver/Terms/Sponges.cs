using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Each sponge draws mass, momentum, energy and species towards a target state, at a rate σ: dU/dt = −σ (U − U∞). A
/// carried field keeps its value per unit mass.
/// </summary>
/// <param name="Layers">Each with its σ, in 1/s.</param>
internal sealed record Sponges(IReadOnlyList<(Formula Rate, SpongeTarget Target)> Layers) : Term
{
    public override IEnumerable<Field> Fields => Layers.SelectMany(layer => layer.Target.Kept).Distinct();

    public override bool MayDrainEntropy => true;

    public static Sponges? Read(TermInput input)
    {
        var list = input.Case["sponges"];
        var items = list.IsPresent ? list.Items("a list of sponges, as in [{\"rate\": \"if(x > 9, 100, 0)\"}]") : [];
        return items.Count == 0 ? null : new([.. items.Select(item => ReadOne(item, input))]);
    }

    public override Amounts Source(DiscreteFlow flow)
    {
        Expr Pull(Expr value, Func<SpongeTarget, Expr> wanted) => Sum(
            from layer in Layers
            let rate = InCell(flow, layer.Rate.Value)
            let target = KeptState.Read(flow, layer.Target.Kept, InCell(flow, wanted(layer.Target)))
            select If(rate > 0, rate * (target - value), 0));
        var cell = flow.Cell;
        var ofFlow = Amounts.Of(
            flow.FlowFields, field => Pull(cell.Conserved[field], target => target.Conserved[field]));
        var carried = Amounts.Of(flow.CarriedFields, field => cell.PerMass(field) * ofFlow.Mass);

        // A scheme that carries the pressure draws that too, so that an interface in a sponge keeps it uniform.
        return ofFlow + carried + Tracers.Of(
            flow,
            volume: 0,
            Pull(cell.Stored(flow.Properties.Pressure), target => target.Pressure),
            ofFlow.Energy - cell.KineticEnergyChange(ofFlow));
    }

    public override Rates Rates(DiscreteFlow flow) =>
        new() { SourceStiffness = Sum(Layers.Select(layer => InCell(flow, layer.Rate.Value))) };

    public override IEnumerable<Column> Columns(DiscreteFlow flow) =>
        [Column.Integral("sponge_mass_flow", flow.Mesh, Source(flow).Mass)];

    /// <summary>A target needs no value where its sponge does not act.</summary>
    public override IEnumerable<Formula> Formulas(DiscreteFlow flow) => Layers.SelectMany(layer =>
    {
        var rate = InCell(flow, layer.Rate.Value);
        return layer.Target.Formulas
            .Select(formula => formula with { Value = If(rate > 0, InCell(flow, formula.Value), 1) })
            .Prepend(layer.Rate with { Value = rate });
    });

    private static (Formula, SpongeTarget) ReadOne(ISetting sponge, TermInput input)
    {
        var target = SpongeTarget.Read(sponge.WithKeys("rate", "target")["target"], input);
        var rate = sponge["rate"].Formula(Variables.SpaceTime, Sign.NotNegative)
            ?? throw sponge["rate"].Expected("a formula for the rate in 1/s, which is 0 outside the sponge");
        return rate.Value.Value < 0
            ? throw sponge["rate"].Fault($"This must be 0 or more, but is {rate.Value}.")
            : (rate, target);
    }

    /// <summary>Most sponges and targets vary along one axis alone, and then cost a cell no more than a read.</summary>
    private static Expr InCell(DiscreteFlow flow, Expr formula)
    {
        var axes = flow.Mesh.ActiveAxes.Where(axis => formula.DependsOn(Symbols.Position[axis.Number])).ToList();
        if (axes is not [{ IsCurved: false } along] || formula.DependsOn(Symbols.Time))
        {
            return flow.Here(formula);
        }

        double[] values = new double[along.Axis.Cells];
        new CompiledFunction([Symbols.Position[along.Number]], [formula])
            .Evaluate([along.Axis.Centres()], [values], values.Length);
        return along.Table(i => values[along.Metrics.Image(i)]);
    }
}
