using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Symbolic.Parsing;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Formulas;

/// <summary>The names that a case's formulas can use: its own, the built-in ones, and those its sections add.</summary>
internal sealed class Scope : IFormulaScope
{
    /// <summary>Where it is not raised to a power, a user may well mean the internal energy by it.</summary>
    private const string BareE = "e";

    /// <summary>A case may take the name of a variable other than these, if it has no use for the variable.</summary>
    private static readonly string[] Reserved = ["x", "y", "z", "t"];

    /// <summary>Unlike pi, these give way to a name in <c>define</c>.</summary>
    private static readonly Dictionary<string, double> Customary =
        new() { ["π"] = Math.PI, ["Pi"] = Math.PI, ["PI"] = Math.PI, ["e"] = Math.E };

    private readonly Entry define;
    private readonly CompileCost cost = new();
    private readonly FormulaBuilder builder;
    private readonly List<FormulaFunction> functions = [.. FormulaFunction.Mathematical];
    private readonly OrderedDictionary<string, Func<Expr>> constants = [];
    private readonly OrderedDictionary<string, Func<Meaning>> definitions = [];
    private readonly OrderedDictionary<string, Expr> scalars = [];
    private readonly HashSet<string> used = [];
    private Func<Mixture?> mixture = () => null;

    /// <summary>Takes the section <c>define</c>.</summary>
    public Scope(Entry define)
    {
        this.define = define;
        builder = new(this);
        foreach (string name in define.Keys().Where(name => define[name].IsPresent))
        {
            definitions[name] = FormulaParser.IsName(name)
                ? Dependencies.Once(define[name], () => Define(name))
                : throw define[name].Fault("A name has only letters, digits and '_', and does not start with a digit.");
        }

        Array.ForEach(Reserved, Reserve);
        AddConstant("pi", () => Math.PI);
    }

    public Dependencies Dependencies { get; } = new();

    /// <summary>Whether k is the wavenumber. In other cases it is more likely a name that was not defined.</summary>
    public bool HasSpectrum { get; set; }

    public IEnumerable<string> ValueNames =>
        [.. definitions.Keys, .. constants.Keys, .. Variables.Select(symbol => $"{symbol}"), .. scalars.Keys];

    private IEnumerable<Expr> Variables => Place.AllVariables.Except(HasSpectrum ? [] : [Symbols.Wavenumber]);

    /// <summary>Null if the fluid is a single substance.</summary>
    public Mixture? Mixture => mixture();

    public IEnumerable<string> ScalarNames => scalars.Keys;

    public IEnumerable<Expr> Scalars => scalars.Values;

    /// <summary>Adds a variable that gives way to all names but the customary ones.</summary>
    public void AddScalar(string name, Expr variable) => scalars.Add(name, variable);

    /// <summary>Adds a name that <c>define</c> may not have. Its value is asked for when a formula uses it.</summary>
    public void AddConstant(string name, Func<double> value)
    {
        Reserve(name);
        constants.Add(name, () => value());
    }

    /// <summary>Adds the names of a mixture's mass fractions, and how to read it once that is needed.</summary>
    public void AddMixture(IEnumerable<(string Name, Expr Value)> fractions, Func<Mixture?> read)
    {
        mixture = read;
        foreach (var (name, value) in fractions)
        {
            Reserve(name);
            constants.Add(name, () => value);
        }
    }

    /// <summary>Functions and values have separate names, so no name in <c>define</c> is in the way.</summary>
    public void AddFunction(FormulaFunction function) => functions.Add(function);

    public bool HasFunction(string name) => functions.Exists(function => function.Name == name);

    public bool Defines(string name) => definitions.ContainsKey(name);

    /// <summary>A number or a formula, in no other variables than those of the place.</summary>
    public Expr Formula(Entry entry, Place place)
    {
        var (value, shadows) = Read(entry);
        if (place.Variables.FirstOrDefault(variable => shadows.Contains($"{variable}")) is { } shadowed)
        {
            throw entry.Fault($"{shadowed} is a variable here, and also a name in define. Rename define.{shadowed}.");
        }

        if (Graph.Nodes([value]).Find(node => node.Op == Op.Variable && !place.Allows(node)) is { } stray)
        {
            throw entry.Fault(Symbols.SeedOf(stray) is not null
                ? "random(seed) is for initial fields only, in the section initial."
                : Composition.IsVariable(stray)
                    ? "This depends on the composition, which has no value here. A property takes the mass fractions " +
                        "of all species but the last as further arguments, as in sound_speed(rho, T, 0.8)."
                : place.Variables.Count == 0 ? $"This must be a constant, but it depends on {stray}."
                : $"This depends on {stray}, but may depend only on {string.Join(", ", place.Variables)}.");
        }

        if (place.Variables.Contains(Symbols.Density) && shadows.Contains(BareE))
        {
            entry.Warn($"e is Euler's number, {Math.E:G4}. For the energy, write internal_energy(rho, T).");
        }

        var formula = Finite(entry, value.Substitute(place.Zeros, [.. place.Zeros.Select(Expr (_) => 0)]));
        cost.Add(entry, formula);
        return formula;
    }

    /// <summary>Checks every name in <c>define</c>, and gives those that are numbers. Call it last.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Numbers()
    {
        List<KeyValuePair<string, double>> numbers = [];
        foreach (var (name, meaning) in definitions)
        {
            if (meaning().Value.Value is { } number)
            {
                numbers.Add(new(name, number));
            }
        }

        foreach (string name in definitions.Keys.Where(name => !define[name].IsInFile && !used.Contains(name)))
        {
            ReportUnusedOverride(name);
        }

        return numbers;
    }

    Expr IFormulaScope.Value(Syntax.Name name)
    {
        string text = name.Text;
        return definitions.TryGetValue(text, out var definition) ? definition().Value
            : constants.TryGetValue(text, out var constant) ? constant()
            : Variables.FirstOrDefault(variable => $"{variable}" == text) ?? scalars.GetValueOrDefault(text)
                ?? (Customary.TryGetValue(text, out double number) ? number : throw UnknownValue(name));
    }

    FormulaFunction IFormulaScope.Function(Syntax.Name name)
    {
        string[] names = [.. functions.Select(function => function.Name)];
        string meant = HasFunction(name.Text) ? name.Text : Vocabulary.Synonym(name.Text, names) ?? name.Text;
        return functions.Find(function => function.Name == meant) ?? throw new FormulaException(
            ValueNames.Contains(name.Text) || Customary.ContainsKey(name.Text)
                ? $"{name.Text} is not a function. Write * to multiply."
                : $"Unknown function {Spelling.Quoted(name.Text)}.{Vocabulary.Hint(name.Text, names)} " +
                    $"The functions are: {string.Join(", ", names)}.",
            name.Offset);
    }

    private static Expr Finite(Entry entry, Expr value) => value.Value is { } number && !double.IsFinite(number)
        ? throw entry.Fault($"The value is {number}, not a finite number.")
        : value;

    private static bool IsBase(Syntax.Name name, string text) =>
        text.AsSpan(name.Offset + name.Text.Length).TrimStart() is ['^', ..] or ['*', '*', ..];

    private FormulaException UnknownValue(Syntax.Name name) => new(
        functions.Find(function => function.Name == name.Text) is { } meant
            ? $"{name.Text} is a function: write {meant.Signature}."
            : $"Unknown name {Spelling.Quoted(name.Text)}.{Vocabulary.Hint(name.Text, [.. ValueNames])}",
        name.Offset);

    private void Reserve(string name)
    {
        if (Defines(name))
        {
            throw define[name].Fault($"{name} has a meaning of its own in formulas. Choose another name.");
        }
    }

    private Meaning Define(string name)
    {
        var (value, shadows) = Read(define[name]);
        bool isVariable = Place.AllVariables.Any(variable => $"{variable}" == name);
        return new(Finite(define[name], value), isVariable ? [.. shadows, name] : shadows);
    }

    private Meaning Read(Entry entry)
    {
        if (entry.AsNumber is { } number)
        {
            return new(number, []);
        }

        string text = entry.AsText ?? throw entry.Expected("a number or a formula");
        try
        {
            // With its names resolved first, only one formula at a time is on the stack.
            var syntax = FormulaParser.Parse(text);
            string[] names = [.. syntax.Names().Select(name => name.Text).Where(Defines).Distinct()];
            used.UnionWith(names);
            string[] shadows = [.. names.SelectMany(name => definitions[name]().Shadows).Distinct()];
            bool hasBareE = !Defines(BareE) && !scalars.ContainsKey(BareE)
                && syntax.Names().Any(name => name.Text == BareE && !IsBase(name, text));
            return new(builder.Build(syntax), hasBareE ? [.. shadows, BareE] : shadows);
        }
        catch (FormulaException error)
        {
            throw entry.Fault(error.Message + (error.Offset is { } offset ? Spelling.Excerpt(text, offset) : ""));
        }
    }

    // A slip in --set define.NAME would otherwise run the unchanged case.
    private void ReportUnusedOverride(string name)
    {
        string[] others = [.. definitions.Keys.Where(other => define[other].IsInFile)];
        string near = others.FirstOrDefault(other => Spelling.AreAlike(other, name))
            ?? Spelling.Nearest(name, others)
            ?? others.Where(other => other.Length > 1 && name.StartsWith(other, StringComparison.Ordinal))
                .MaxBy(other => other.Length)
            ?? name;
        string message = $"No formula uses this new name.{Spelling.Suggestion(near, others)}";
        if (others.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw define[name].Fault($"{message} Letter case matters in formulas.");
        }

        define[name].Warn(message);
    }

    /// <summary>A formula's value, with its names that mean other than they might where there are variables.</summary>
    private sealed record Meaning(Expr Value, string[] Shadows);
}
