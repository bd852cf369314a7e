using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>fluid.species</c> and <c>fluid.interaction</c>.</summary>
internal static class MixtureReader
{
    private const int LongestName = 64;

    /// <summary>Columns named mass_NAME must not be taken for those of ends or for fractions.</summary>
    private static readonly string[] TakenPrefixes = ["flow_", "fraction_"];

    public static IReadOnlyList<Entry> Items(Entry fluid) =>
        fluid["species"].Items("a list of substances, as in [\"CO2\", \"N2\"]") is
        { Count: > 0 and <= Mixture.MostSpecies } items
            ? items
            : throw fluid["species"].Expected($"a list of 1 to {Mixture.MostSpecies} substances");

    /// <summary>As the case spells them, with '_' for a space.</summary>
    public static IReadOnlyList<string> Names(Entry fluid)
    {
        var names = new List<string>();
        foreach (var item in Items(fluid))
        {
            string name = NameOf(item).Replace(' ', '_').Replace('–', '-');
            if (name.Length is 0 or > LongestName || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-')
                || TakenPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
            {
                throw item["name"].Fault(
                    $"A species' name goes into columns and datasets. It has up to {LongestName} ASCII letters, " +
                    $"digits, '_' and '-', and starts with neither {string.Join(" nor ", TakenPrefixes)}.");
            }

            names.Add(names.Exists(other => Spelling.AreAlike(other, name))
                ? throw item.Fault($"Two species are named {name}.")
                : name);
        }

        return names;
    }

    public static Mixture Read(Entry fluid, Scope scope, Func<Entry, IMixableEquation> equationOf)
    {
        Species[] species = [.. Names(fluid).Zip(Items(fluid), (name, item) => new Species(name, equationOf(item)))];
        var section = fluid["interaction"];
        if (section.IsPresent && species[0].Equation is not ICubicEquation)
        {
            section.Warn($"This has no effect: only the cubic equations take it, not {species[0].Equation.Name}.");
        }

        var interactions = new List<Interaction>();
        foreach (string key in section.Keys().Where(key => section[key].IsPresent))
        {
            var (first, second) = Pair(key, species) ?? throw section[key].Fault(
                $"A key here joins two different species with a hyphen. The species are: {Listed(species)}.");
            double value = Numbers.Checked(
                section[key], scope.Number(section[key]), k => Math.Abs(k) < 1, "between -1 and 1");
            interactions.Add(interactions.Exists(other => (other.First, other.Second) == (first, second))
                ? throw section[key].Fault("This pair is given twice.")
                : new(first, second, value));
        }

        return EquationsOfState.Mix(species, interactions);
    }

    /// <summary>The place of the species that a word means, by its own name or else by any of its substance.</summary>
    public static int? Find(string word, IReadOnlyList<Species> species)
    {
        int? Only(Func<Species, bool> isMeant) =>
            species.Index().Where(one => isMeant(one.Item)).ToList() is [var only] ? only.Index : null;
        return Only(one => Spelling.AreAlike(one.Name, word))
            ?? (Vocabulary.Meant(word, [.. SubstanceReader.Names]) is { } name
                ? Only(one => one.Substance.IsSameAs(Substances.ByName[name]))
                : null);
    }

    public static string Listed(IEnumerable<Species> species) => string.Join(", ", species.Select(one => one.Name));

    private static string NameOf(Entry item)
    {
        if (item.IsSection)
        {
            return SubstanceReader.WithKeys(item)["name"].Required("a name, which each species needs").Text();
        }

        // A synonym is recorded as the name that it means, which a resumed run must find again.
        string meant = item.Choice(SubstanceReader.Names);
        return Spelling.AreAlike(meant, item.Text()) ? item.Text() : meant;
    }

    /// <summary>A name may hold hyphens itself, so each is tried.</summary>
    private static (int, int)? Pair(string key, IReadOnlyList<Species> species) => (
        from hyphen in key.Index()
        where hyphen.Item == '-'
        let first = Find(key[..hyphen.Index], species)
        let second = Find(key[(hyphen.Index + 1)..], species)
        where first is not null && second is not null && first != second
        select ((int, int)?)(Math.Min(first.Value, second.Value), Math.Max(first.Value, second.Value)))
        .FirstOrDefault();
}
