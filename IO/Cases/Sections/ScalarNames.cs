using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Symbolic.Parsing;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>A scalar's name goes into formulas, datasets and columns, so it must be plain and its own.</summary>
internal static class ScalarNames
{
    private const int MostLetters = 64;

    /// <summary>Of datasets in snapshots and checkpoints, and of columns.</summary>
    private static readonly string[] Taken =
    [
        "x", "y", "z", "time", "step", "case", "fluid", "mass", "total_energy", "energy", "energy_defect",
        "pressure_weight", "mapping", "s1", "s2", "s3",
        .. SnapshotFields.Names, .. SnapshotFields.Datasets(SnapshotFields.Names, 3),
    ];

    private static readonly string[] TakenPrefixes =
        ["momentum_", "mass_", "partial_density_", "slice_", "statistics", "faces_"];

    /// <summary>Checks the names, and lets formulas use them.</summary>
    public static void Read(Entry section, Scope scope)
    {
        string[] names = [.. section.Keys().Where(name => section[name].IsPresent)];
        bool hasFormulas = names.Any(name => section[name]["source"].AsText is not null);
        foreach (string name in names)
        {
            if (!FormulaParser.IsName(name) || !name.All(char.IsAscii) || name.Length > MostLetters)
            {
                throw section[name].Fault(
                    $"A name has up to {MostLetters} ASCII letters, digits and '_', and does not start with a digit.");
            }

            if (Taken.Contains(name) || TakenPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
            {
                throw section[name].Fault("The output has a field or a column of this name. Choose another.");
            }

            if (hasFormulas && scope.ValueNames.Contains(name))
            {
                throw section[name].Fault($"{name} has another meaning in formulas. Choose another name.");
            }

            scope.AddScalar(name, PassiveScalar.Symbol(name));
        }
    }
}
