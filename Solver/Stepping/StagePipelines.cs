using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Stepping;

/// <summary>
/// The pipelines of a Runge-Kutta step. Each stage is one sweep that also predicts the next temperature. The first
/// can instead be split into a rate, whose reductions decide the step, and an advance; the bits are the same.
/// </summary>
internal sealed class StagePipelines(Model model, Relaxation? relaxation)
{
    private readonly Cell cell = model.Flow.Cell;
    private readonly Slots slots = model.Flow.Slots;

    // Between a rate and its advance register 2 is idle, and lends these two arrays.
    private Source Temperature => slots.Register(2, Field.Density);

    private Source TemperatureRate => slots.Register(2, Field.Energy);

    private bool Iterates { get; } =
        model.Flow.Properties.Cv.DependsOn(Symbols.Temperature) || model.Flow.Scheme.CarriesPressure;

    private IReadOnlyList<Stage> Stages => model.Flow.Scheme.Integrator.Stages;

    public Pipeline Stage(int index)
    {
        var stage = Stages[index];
        Expr Read(int register, Field field) =>
            (register == stage.Source ? slots.State(field) : slots.Register(register, field)).Value;

        // As register 0 plus differences, so that rounded weights cannot leak mass.
        Expr Blend(StageUpdate update, Field field) => update.Blend.ToList().IndexOf(1) is >= 0 and int whole
            ? Read(whole, field)
            : Read(0, field)
                + Sum(update.Blend.Select((weight, register) => weight * (Read(register, field) - Read(0, field))));
        var stores = stage.Updates.SelectMany(update => slots.Fields.Select(field =>
            (slots.Register(update.Target, field), Advanced(field, Blend(update, field), update, model.Rate[field]))));

        var next = stage.Updates[0];
        var blended = cell.StoredState.Temperature
            + Predicted(Amounts.Of(slots.Fields, field => Blend(next, field) - Read(stage.Source, field)));
        var guess = Advanced(blended, next, Predicted(model.Rate));
        return new Pipeline(
            $"stage {index + 1}",
            [.. stores, (Slots.NextGuess, guess)],
            [model.Faults.Need, .. relaxation?.Needs(index) ?? []]);
    }

    /// <summary>Leaves the rate in register 1, and makes the reductions that decide a step and any others.</summary>
    public Pipeline Rate(string name, params IEnumerable<Reduction> others)
    {
        var stores = slots.Fields.Select(field => (slots.Register(1, field), model.Rate[field]))
            .Append((Temperature, cell.StoredState.Temperature))
            .Append((TemperatureRate, Predicted(model.Rate)));
        Reduction[] ofStep = [.. model.Limits.Needs, .. model.Bulk?.Needs ?? [], .. relaxation?.Needs(0) ?? []];
        return new Pipeline(name, [.. stores], [model.Faults.Need, .. ofStep, .. others]);
    }

    /// <summary>Finishes the first stage from the stored rate, which was taken without the bulk force.</summary>
    public Pipeline Advance()
    {
        var update = Stages[0].Updates[0];
        var forcing = model.Bulk?.Term.SourceAt(cell.State.Velocity) ?? Amounts.None;
        var stores = slots.Fields.Select(field => (
            slots.Register(1, field),
            Advanced(field, slots.State(field).Value, update, slots.Register(1, field).Value + forcing[field])));
        var guess = Advanced(Temperature.Value, update, Iterates ? TemperatureRate.Value : 0);
        return new Pipeline("advance", [.. stores, (Slots.NextGuess, guess)]);
    }

    /// <summary>Gives fields their first values, from the flow in register 0.</summary>
    public Pipeline Initial(IEnumerable<Field> fields) => new(
        "initial", [.. fields.Select(field => (slots.Register(0, field), model.Flow.Here(field.Initial, cell.State)))]);

    /// <summary>One for each term that sets fields after a stage. They work in place, on the current state.</summary>
    public IEnumerable<Pipeline> Settlements() =>
        from settlement in model.Terms.Select(term => term.Settle(model.Flow)).OfType<Settlement>()
        let stores = settlement.Values.Select(entry => (slots.State(entry.Field), entry.Value))
        select new Pipeline("settle", [.. stores, (Slots.Guess, settlement.Temperature)]);

    private static Expr Advanced(Field field, Expr start, StageUpdate update, Expr rate) =>
        field.Role == FieldRole.Noted ? rate : Advanced(start, update, rate);

    private static Expr Advanced(Expr start, StageUpdate update, Expr rate) =>
        rate.Value == 0 ? start : Fma(update.RateWeight * Slots.TimeStep.Value, rate, start);

    /// <summary>A first-order prediction lets one turn of the temperature iteration converge.</summary>
    private Expr Predicted(Amounts change) => Iterates ? cell.TemperatureChange(change) : 0;
}
