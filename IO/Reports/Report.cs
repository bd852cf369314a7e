using ClusterFlow.Decomposition;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.IO.Reports.Sections;

namespace ClusterFlow.IO.Reports;

/// <summary>What a report shows: some runs, in their folders, and curves to compare them with.</summary>
internal sealed record Report(IReadOnlyList<string> Folders)
{
    /// <summary>Captions give times to four digits, and one that is copied from there must be accepted.</summary>
    private const double CaptionRounding = 1e-3;

    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>The column of −dK/dt in the references, from 1; by default it is found by name.</summary>
    public int? ReferenceColumn { get; init; }

    /// <summary>Of the snapshots to show, in the unit of the figures; by default the last are shown.</summary>
    public double? Time { get; init; }

    /// <summary>Reads everything and draws the page. The warnings stand on the page too.</summary>
    public (Page Page, IReadOnlyList<string> Warnings) Compose()
    {
        var warnings = new List<string>();
        var references = References.Select(path => ReferenceCurve.Load(path, ReferenceColumn, warnings.Add)).ToList();
        var overlay = new Overlay([.. Folders.Select(folder => new Run(folder, warnings.Add))]);
        if (!overlay.Units.AreScaled && (references.Count > 0 || overlay.Runs.Any(run => run.Case?.Scales is not null)))
        {
            warnings.Add("Not every case has scales, so all curves are taken and drawn in SI units.");
        }

        if (Time is { } time)
        {
            CheckTime(time, overlay, warnings.Add);
        }

        var histories = new Histories(overlay, references);
        var fields = new FlowFields(overlay, Time);
        var page = new Page(overlay.Runs[0].Title);
        page.AddTable(Facts.OfRuns(overlay));
        page.AddTable(Facts.OfParts(overlay));
        page.AddSection("Energy and entropy", histories.Energy());
        page.AddSection("Conservation", histories.Conservation());
        page.AddSection("Flow fields", fields.Slices());
        page.AddSection("Spectrum", fields.Spectrum());
        page.AddSection("Statistics", new MeanProfiles(overlay).Figures());
        page.AddSection("Wall units", new WallProfiles(overlay).Figures());
        page.AddTable(Facts.OfWalls(overlay));
        page.AddSection("Probes", histories.Probes());
        page.AddSection("Monitors", histories.Monitors());
        warnings = [.. warnings.Distinct()];
        warnings.ForEach(page.AddWarning);
        return (page, warnings);
    }

    /// <exception cref="SetupException">No run reaches that time, or ever will.</exception>
    private static void CheckTime(double time, Overlay overlay, Action<string> warn)
    {
        var units = overlay.Units;
        double Seconds(Run run) => time * units.Time.Size(run);
        double End(Run run) => Math.Max(run.Diagnostics["time"][^1], run.Case?.Time.End ?? 0);
        var longest = overlay.Runs.MaxBy(run => End(run) / units.Time.Size(run))!;
        if (time < 0 || Seconds(longest) > End(longest) * (1 + CaptionRounding))
        {
            throw new SetupException(
                $"--time {time} is out of range: time runs from 0 to {units.Moment(longest, End(longest))}.");
        }

        foreach (var run in overlay.Runs)
        {
            if (run.SnapshotTimes() is not var (first, last))
            {
                warn($"--time has no effect on {run.Folder.Path}, which has no snapshots.");
            }
            else if (Seconds(run) < first * (1 - CaptionRounding) || Seconds(run) > last * (1 + CaptionRounding))
            {
                warn($"--time {time} is outside the snapshots of {run.Folder.Path}. The nearest is shown, at " +
                    $"{units.Moment(run, Math.Clamp(Seconds(run), first, last))}.");
            }
        }
    }
}
