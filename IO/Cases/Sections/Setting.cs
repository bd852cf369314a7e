using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>An entry of a case file, as the solver's terms and boundaries read it.</summary>
internal sealed class Setting(Entry entry, Scope scope, int dimensions) : ISetting
{
    public bool IsPresent => entry.IsPresent;

    public bool IsSection => entry.IsSection;

    public bool IsList => entry.IsList;

    public IReadOnlyList<string> Keys => [.. entry.Keys().Where(key => entry[key].IsPresent)];

    public ISetting this[string key] => At(entry[key]);

    public ISetting WithKeys(params IReadOnlyList<string> keys) => At(entry.WithKeys(keys));

    public IReadOnlyList<ISetting> Items(string what) => [.. entry.Items(what).Select(At)];

    public IReadOnlyList<ISetting> ByAxis() => [.. GridReader.ByAxis(entry, dimensions).Select(At)];

    public double Number() => scope.Number(entry);

    public double Positive() => scope.Positive(entry);

    public int Seed() => !IsPresent ? 1
        : Number() is >= 0 and <= int.MaxValue and var seed && double.IsInteger(seed) ? (int)seed
        : throw Expected($"a whole number from 0 to {int.MaxValue}");

    public T Choice<T>(IEnumerable<T> options, Func<T, string> nameOf) => entry.Choice(options, nameOf);

    public Formula? Formula(Variables variables, Sign sign = Sign.Any) =>
        IsPresent ? Read(entry, variables, sign) : null;

    public IReadOnlyList<Formula> Vector(Variables variables) =>
        IsPresent ? [.. entry.PerAxis(dimensions).Select(item => Read(item, variables, Sign.Any))] : [];

    public GivenComposition? Composition(Variables variables) =>
        CompositionReader.Read(entry, scope, PlaceOf(variables));

    public void Warn(string message) => entry.Warn(message);

    public SetupException Fault(string message) => entry.Fault(message);

    public SetupException Expected(string what) => entry.Expected(what);

    private Setting At(Entry other) => new(other, scope, dimensions);

    private Formula Read(Entry item, Variables variables, Sign sign)
    {
        var place = PlaceOf(variables);
        var value = sign == Sign.Positive ? scope.PositiveFormula(item, place) : scope.Formula(item, place);
        return new Formula(item.Path, value, sign);
    }

    private Place PlaceOf(Variables variables)
    {
        var source = Place.Source(dimensions);
        var scalars = variables == Variables.SpaceTimeStateAndScalars ? scope.Scalars : [];
        return variables == Variables.SpaceTime ? Place.SpaceTime(dimensions)
            : variables == Variables.SpaceTimeAndNoise ? Place.Noisy(dimensions)
            : source with { Variables = [.. source.Variables, .. scope.Mixture?.Variables ?? [], .. scalars] };
    }
}
