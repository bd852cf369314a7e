using System.Text.RegularExpressions;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The runs of a report, each with its name and its colour in every chart.</summary>
internal sealed partial class Overlay
{
    private const int LongestLegend = 52;

    private readonly Func<Run, string> name;

    public Overlay(IReadOnlyList<Run> runs)
    {
        (Runs, Units) = (runs, new Units(runs));
        Func<Run, string>[] namings = [run => run.Title, run => run.FolderName];
        bool Serves(Func<Run, string> naming) =>
            runs.DistinctBy(naming).Count() == runs.Count && runs.All(run => naming(run).Length <= LongestLegend);
        static string EndOf(string path) => path.Length > LongestLegend ? $"…{path[^LongestLegend..]}" : path;
        name = namings.FirstOrDefault(Serves, run => EndOf(run.Folder.Path));
    }

    public IReadOnlyList<Run> Runs { get; }

    public Units Units { get; }

    /// <summary>What every map shows, in the unit of the figures, if the user has chosen.</summary>
    public Window? Window { get; init; }

    /// <summary>To be laid over the charts along lines.</summary>
    public IReadOnlyList<ReferenceProfile> Profiles { get; init; } = [];

    public bool IsSingle => Runs.Count == 1;

    /// <summary>A column's name as words that start a caption.</summary>
    public static string Words(string column) => column is "cp" or "cv" or "" ? column
        : column.Split('_', 2) is ["tke", .. var term] ? string.Join(' ', ["Turbulent kinetic energy", .. term])
        : column.Split("mass_fraction_", 2) is ["", var species] ? $"Mass fraction of {species.Replace('_', ' ')}"
        : char.ToUpperInvariant(column[0]) + column[1..].Replace('_', ' ');

    /// <summary>Text as a part of a figure's name.</summary>
    public static string Slug(string text) => NotInName().Replace(text.ToLowerInvariant(), "-");

    public string NameOf(Run run) => name(run);

    /// <summary>What sets apart the name and the caption of a figure that shows only one of several runs.</summary>
    public (string Name, string Caption) Suffixes(Run run) =>
        IsSingle ? ("", "") : ($"-run{Place(run) + 1}", $" {name(run)}.");

    /// <summary>A run's curve in a chart that has one for each.</summary>
    public Curve CurveOf(Run run, double[] x, double[] y) =>
        new(IsSingle ? null : Label.Verbatim(name(run)), x, y) { Colour = Place(run) };

    public bool IsEverNonzero(string column) =>
        Runs.Any(run => run.Diagnostics[column].Any(value => Math.Abs(value) > 0));

    /// <summary>A chart of what follows from each row of the diagnostics.</summary>
    public Chart OverTime(string figure, string caption, Unit unit, Func<Columns, IEnumerable<double>> values) =>
        OfRuns(figure, caption, unit, run => values(run.Diagnostics));

    /// <inheritdoc cref="OverTime"/>
    public Chart OfRuns(string figure, string caption, Unit unit, Func<Run, IEnumerable<double>> values) => new(
        figure,
        caption,
        new Ruler(Units.Time.Title),
        new Ruler(unit.Title),
        [.. Runs.Select(run => CurveOf(run, Units.Time.Of(run, run.Diagnostics["time"]), unit.Of(run, values(run))))]);

    private int Place(Run run) => Runs.TakeWhile(other => other != run).Count();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInName();
}
