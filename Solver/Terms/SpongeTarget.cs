using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Terms;

/// <summary>The state that a sponge draws the flow towards, in position and time.</summary>
/// <param name="Conserved">Its mass, momentum, energy and species.</param>
/// <param name="Pressure">In Pa.</param>
/// <param name="Formulas">What must have a valid value for those to have one.</param>
internal sealed record SpongeTarget(Amounts Conserved, Expr Pressure, IReadOnlyList<Formula> Formulas)
{
    /// <summary>Along each axis, to find a typical pressure.</summary>
    private const int Samples = 16;

    private static readonly string[] StateKeys = ["density", "pressure", "temperature"];

    /// <summary>The fields that hold it, if it is a <see cref="KeptState"/>.</summary>
    public IReadOnlyList<Field> Kept { get; init; } = [];

    /// <summary>The given state or else the initial one, with any noise at its mean.</summary>
    public static SpongeTarget Read(ISetting target, TermInput input)
    {
        if (!target.IsPresent && input.Case["initial"]["file"].IsPresent)
        {
            return KeptState.AsTarget(input);
        }

        var state = target.IsPresent
            ? target.WithKeys(["velocity", .. StateKeys, .. GivenComposition.Keys])
            : input.Case["initial"];
        if (StateKeys.Count(key => state[key].IsPresent) != 2)
        {
            throw target.Fault("Give exactly two of density, pressure and temperature.");
        }

        Expr Mean(Expr value, bool isInitial)
        {
            var zeros = Graph.Nodes([value])
                .FindAll(node => Symbols.SeedOf(node) is not null || (node == Symbols.Time && isInitial));
            return value.Substitute(zeros, [.. zeros.Select(Expr (_) => 0)]);
        }

        GivenComposition? CompositionOf(ISetting section, bool isInitial) =>
            section.Composition(Variables.SpaceTimeAndNoise)?.Map(value => Mean(value, isInitial));
        Formula Smooth(Formula formula) => formula with { Value = Mean(formula.Value, !target.IsPresent) };
        Formula? Given(string key) =>
            state[key].Formula(Variables.SpaceTimeAndNoise, Sign.Positive) is { } formula ? Smooth(formula) : null;
        Formula?[] given = [.. StateKeys.Select(Given)];
        Formula[] velocity = [.. state["velocity"].Vector(Variables.SpaceTimeAndNoise).Select(Smooth)];
        var fluid = input.Fluid.Properties;
        var (Y, checks) = CompositionOf(target, false) ?? CompositionOf(input.Case["initial"], true)
            ?? (fluid.Fractions.Count == 0
                ? GivenComposition.None
                : throw target[GivenComposition.Keys[0]].Expected("the composition: the first is from a file"));
        var (rho, T) = Complete(given[0]?.Value, given[1]?.Value, given[2]?.Value, Y, input);
        var energy = rho * (fluid.InternalEnergy.Of(rho, T, Y) + 0.5 * Sum(velocity.Select(v => Square(v.Value))));
        var stiffness = If(rho > 0, If(T > 0, fluid.PressureByDensity.Of(rho, T, Y), 0), 0);
        if (target.IsPresent && stiffness.Value is <= 0 or double.NaN)
        {
            throw target.Fault("No mechanically stable single-phase state has these values.");
        }

        // A formula without a value is to blame before the state that it leads to.
        Formula[] two = [.. given.OfType<Formula>()];
        string section = two[0].Key[..two[0].Key.LastIndexOf('.')];
        var ifGiven = two.Concat(checks).Reverse().Aggregate(stiffness, (value, formula) => formula.IfValid(value, 1));
        Formula stability = new($"∂p/∂ρ of {section}", ifGiven, Sign.Positive);
        return new(
            Amounts.OfFlow(rho, velocity.Select(v => rho * v.Value), energy)
                + rho * Amounts.Of(Field.OfSpecies(fluid), Y),
            given[1]?.Value ?? fluid.Pressure.Of(rho, T, Y),
            [.. two, .. velocity, .. checks, stability]);
    }

    private static (Expr Density, Expr Temperature) Complete(
        Expr? rho, Expr? p, Expr? T, IReadOnlyList<Expr> Y, TermInput input)
    {
        if (p is null)
        {
            return (rho!, T!);
        }

        var states = new StateFormulas(input.Fluid.Properties, Median(p, input.Grid));
        return (rho ?? states.Density(p, T!, Y), T ?? states.Temperature(p, rho!, Y));
    }

    /// <summary>Of a formula's positive values at the start. It does not depend on the number of cells.</summary>
    private static double Median(Expr formula, Grid grid)
    {
        double[] Positions(int axis) => axis < grid.Dimensions ? (grid[axis] with { Cells = Samples }).Centres() : [0];
        var field = new Interpreter([.. Symbols.Position, Symbols.Time], [formula]);
        var values = from x in Positions(0)
                     from y in Positions(1)
                     from z in Positions(2)
                     let at = grid.PointAt(new(x, y, z))
                     select field.Evaluate(at.X, at.Y, at.Z, 0)[0];
        var positive = values.Where(value => value > 0).Order().ToList();
        return positive.ElementAtOrDefault(positive.Count / 2);
    }
}
