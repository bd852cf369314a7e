using ClusterFlow.Decomposition;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.IO.Reports.Sections;
using ClusterFlow.Solver.Geometry;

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

    /// <summary>The ends of lines to draw the fields along, in the unit of the figures.</summary>
    public IReadOnlyList<(Point From, Point To)> Lines { get; init; } = [];

    /// <summary>The files of values to lay over the charts along lines and walls.</summary>
    public IReadOnlyList<string> Profiles { get; init; } = [];

    /// <summary>What the maps show, in the unit of the figures.</summary>
    public Window? Window { get; init; }

    /// <summary>The fields to show over time.</summary>
    public IReadOnlyList<string> Animated { get; init; } = [];

    /// <summary>Reads everything and draws the page. The warnings stand on the page too.</summary>
    public (Page Page, IReadOnlyList<string> Warnings) Compose()
    {
        var warnings = new List<string>();
        var references = References.Select(path => ReferenceCurve.Load(path, ReferenceColumn, warnings.Add)).ToList();
        var overlay = new Overlay([.. Folders.Select(folder => new Run(folder, warnings.Add))])
        {
            Profiles = [.. Profiles.Select(path => new ReferenceProfile(path))],
            Window = Window,
        };
        if (!overlay.Units.AreScaled && (references.Count > 0 || overlay.Runs.Any(run => run.Case?.Scales is not null)))
        {
            warnings.Add("Not every case has scales, so all curves are taken and drawn in SI units.");
        }

        if (Time is { } time)
        {
            CheckTime(time, overlay, warnings.Add);
        }

        var page = Draw(overlay, references, warnings.Add);
        warnings.AddRange(overlay.Profiles.Where(profile => !profile.IsUsed).Select(profile =>
            $"{profile.Path} is not drawn: no chart along a line has both a position and a field that it names."));
        warnings = [.. warnings.Distinct()];
        foreach (var run in overlay.Runs)
        {
            string who = overlay.IsSingle ? "The run" : overlay.NameOf(run);
            run.Log.Warnings.ToList().ForEach(warning => page.AddWarning($"{who} warned: {warning}"));
        }

        warnings.ForEach(page.AddWarning);
        return (page, warnings);
    }

    /// <summary>Why a run lacks figures that a reader would look for.</summary>
    private static string? Gap(Run run) => run.Snapshots.Count == 0
        ? $"There are no pictures of the flow in {run.Folder.Path}: it has no snapshot" + (run.Case is null
            ? ", and a checkpoint cannot be drawn without the case."
            : " and no checkpoint. output.snapshots.every_time in the case writes snapshots on the way.")
        : run.Case?.Problem.Fluid.Properties.Mixture is { IsIdeal: false }
            ? "A mixture has another phase diagram for each composition, so none is drawn."
            : null;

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

    private Page Draw(Overlay overlay, IReadOnlyList<ReferenceCurve> references, Action<string> warn)
    {
        var (histories, monitors) = (new Histories(overlay, references), new Monitors(overlay));
        var (fields, lines) = (new FlowFields(overlay, Time), new LineProfiles(overlay, Time));
        var page = new Page(overlay.Runs[0].Title);
        page.AddTable(Facts.OfRuns(overlay));
        page.AddTable(Facts.OfDefines(overlay));
        page.AddTable(Facts.OfParts(overlay));
        overlay.Runs.Select(Gap).OfType<string>().Distinct().ToList().ForEach(page.AddNote);
        page.AddSection("Flow fields", fields.Slices());
        page.AddSection("Course over time", new Films(overlay, Animated).Figures(warn));
        page.AddSection("Along lines", lines.Lines(Lines, warn));
        page.AddSection("Walls", lines.Walls().Concat(monitors.WallForces()));
        page.AddSection("Phase diagram", new PhaseDiagrams(overlay).Figures());
        page.AddSection("Energy and entropy", histories.Energy());
        page.AddSection("Conservation", histories.Conservation());
        page.AddSection("Spectra", fields.Spectrum().Concat(new MeanSpectra(overlay).Figures()));
        page.AddSection("Statistics", new MeanProfiles(overlay).Figures());
        page.AddTable(Facts.OfMeans(overlay));
        page.AddSection("Wall units", new WallProfiles(overlay).Figures());
        page.AddTable(Facts.OfWalls(overlay));
        page.AddSection("Extrema", monitors.Extrema());
        page.AddSection("Probes", histories.Probes());
        page.AddSection("Monitors", monitors.Others());
        return page;
    }
}
