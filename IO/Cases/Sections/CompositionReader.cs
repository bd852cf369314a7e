using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads the <c>mass_fractions</c> or the <c>mole_fractions</c> of a state.</summary>
internal static class CompositionReader
{
    /// <summary>A formula such as 1 − a − b may fall below 0 by round-off.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>For a state that needs one, if the fluid has more than one species.</summary>
    public static GivenComposition Required(Entry state, Scope scope, Place place) => Read(state, scope, place)
        ?? (scope.Mixture is { Variables.Count: > 0 } mixture
            ? throw state[GivenComposition.Keys[0]].Expected(
                $"the composition, as in {{\"{mixture.Species[0].Name}\": 1}}, or else mole_fractions")
            : GivenComposition.None);

    /// <summary>Null if the state has neither key.</summary>
    public static GivenComposition? Read(Entry state, Scope scope, Place place)
    {
        var (masses, moles) = (state[GivenComposition.Keys[0]], state[GivenComposition.Keys[1]]);
        if ((masses.Optional ?? moles.Optional) is not { } section)
        {
            return null;
        }

        if (masses.IsPresent && moles.IsPresent)
        {
            throw moles.Fault("Give mass_fractions or mole_fractions, not both.");
        }

        var mixture = scope.Mixture ?? throw section.Fault("This is for a fluid with species, not with a substance.");
        var given = BySpecies(section, mixture, scope, place);
        var rest = 1 - Sum(given.Select(fraction => fraction?.Value ?? 0));

        // If several species are left out, none of them can be the rest.
        bool hasRest = given.Count(fraction => fraction is null) == 1;
        var slack = Composition.SumTolerance + (hasRest ? rest : -Abs(rest));
        var total = new Formula(section.Path, slack, Sign.NotNegative)
        {
            Violation = hasRest ? "add up to more than 1" : "do not add up to 1",
        };
        if (total.Value.Value < 0)
        {
            throw section.Fault(
                $"These add up to {1 - rest.Value:G10}, not to 1. One species may be left out, and is then the rest.");
        }

        Expr[] all = [.. given.Select(fraction => Max(0, fraction?.Value ?? (hasRest ? rest : 0)))];
        Expr[] fractions = moles.IsPresent ? mixture.MassFractionsOf(all) : [.. all.Select(Y => Y / Sum(all))];
        var checks = given.OfType<Formula>().Select(check => check with { Value = check.Value + RoundOff });
        return new(fractions[..^1], [.. checks.Append(total).Where(check => check.Value.Value is null)]);
    }

    private static Formula?[] BySpecies(Entry section, Mixture mixture, Scope scope, Place place)
    {
        var given = new Formula?[mixture.Species.Count];
        foreach (string key in section.Keys().Where(key => section[key].IsPresent))
        {
            var entry = section[key];
            int index = MixtureReader.Find(key, mixture.Species) ?? throw entry.Fault(
                $"Unknown species.{Spelling.Suggestion(key, mixture.Species.Select(one => one.Name))} The species " +
                $"are: {MixtureReader.Listed(mixture.Species)}.");
            var value = scope.Formula(entry, place);
            if (value.Value is { } number)
            {
                Numbers.Checked(entry, number, _ => number is >= -RoundOff and <= 1 + RoundOff, "from 0 to 1");
            }

            given[index] = given[index] is { } other
                ? throw entry.Fault($"{other.Key} is the same species.")
                : new(entry.Path, value, Sign.NotNegative);
        }

        return given;
    }
}
