using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// An open end that sends no sound back, but for the little that holds a pressure in the mean. Shocks and vortices
/// leave through it. Backflow brings its temperature and its composition, if it has them.
/// </summary>
internal sealed record Outflow(GivenState Beyond) : OpenEnd
{
    public static IReadOnlyList<string> Keys { get; } = ["pressure", "temperature", "relaxation"];

    public override IEnumerable<Formula> Formulas => Beyond.Formulas;

    protected override IReadOnlyList<Expr> Composition => Beyond.Composition.Fractions;

    public static Outflow Read(EndInput input)
    {
        var beyond = GivenState.Read(input, needsComposition: input.Given(GivenComposition.Keys) is not []);
        var outflow = new Outflow(beyond) { Relaxation = ReadRelaxation(input) };
        if (outflow is { Beyond.Pressure: null, Relaxation: not null })
        {
            input.End["relaxation"].Warn("This has no effect: the outflow has no pressure to relax to.");
        }

        return outflow;
    }

    public override Expr Admit(EndCell cell, Field field) =>
        Carried.ContainsKey(field.Name) ? base.Admit(cell, field) : cell.WithoutGradient(field);

    public override IEnumerable<Expr> AdmitSpecies(EndCell cell) =>
        Composition.Count > 0 ? base.AdmitSpecies(cell) : cell.Flow.Species.Select(cell.WithoutGradient);

    public override Waves Impose(EndCell cell, Waves found)
    {
        var lack = Beyond.Pressure is { } held ? cell.Value(held.Value) - cell.Medium.Pressure : 0;
        var waves = cell.WithUnknownBackflow(found);
        return waves with
        {
            Incoming = If(cell.Mach < 1, cell.Transverse(expected: 0) + Pull(cell) * lack, found.Incoming),
            Outgoing = Outgoing(cell, found),
            Heat = Beyond.Temperature is null ? waves.Heat : found.Heat + cell.Renewal * cell.HeatLack(Beyond),
        };
    }
}
