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

    public ISetting this[string key] => At(entry[key]);

    public ISetting WithKeys(params IReadOnlyList<string> keys) => At(entry.WithKeys(keys));

    public IReadOnlyList<ISetting> Items(string what) => [.. entry.Items(what).Select(At)];

    public IReadOnlyList<ISetting> ByAxis() => [.. GridReader.ByAxis(entry, dimensions).Select(At)];

    public double Number() => scope.Number(entry);

    public double Positive() => scope.Positive(entry);

    public Formula? Formula(Variables variables, Sign sign = Sign.Any) =>
        IsPresent ? Read(entry, variables, sign) : null;

    public IReadOnlyList<Formula> Vector(Variables variables) =>
        IsPresent ? [.. entry.PerAxis(dimensions).Select(item => Read(item, variables, Sign.Any))] : [];

    public void Warn(string message) => entry.Warn(message);

    public SetupException Fault(string message) => entry.Fault(message);

    public SetupException Expected(string what) => entry.Expected(what);

    private Setting At(Entry other) => new(other, scope, dimensions);

    private Formula Read(Entry item, Variables variables, Sign sign)
    {
        var place = variables == Variables.SpaceTime ? Place.SpaceTime(dimensions)
            : variables == Variables.SpaceTimeAndNoise ? Place.Noisy(dimensions)
            : Place.Source(dimensions);
        var value = sign == Sign.Positive ? scope.PositiveFormula(item, place) : scope.Formula(item, place);
        return new Formula(item.Path, value, sign);
    }
}
