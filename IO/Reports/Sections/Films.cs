using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Diagnostics;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The course of fields over the snapshots, on the first cut: a film of a plane, or a line's curves.</summary>
/// <param name="overlay">The runs.</param>
/// <param name="wanted">The fields; without any, one that tells much.</param>
internal sealed class Films(Overlay overlay, IReadOnlyList<string> wanted)
{
    private const int MostCurves = 6;

    /// <summary>A density that varies by less than this ratio shows sound, and not the flow.</summary>
    private const double Compressible = 1.05;

    private readonly CutFigures figures = new(overlay);

    public IEnumerable<Figure> Figures(Action<string> warn)
    {
        var last = overlay.Runs.ToDictionary(run => run, run => run.FromSnapshot(null, file => file.Cuts()[0]));
        var first = overlay.Runs.FirstOrDefault(run => last[run] is not null && run.Snapshots.Count > 1);
        foreach (string field in wanted.Count > 0 || first is null ? wanted.Distinct() : [Telling(first, last[first]!)])
        {
            var courses = overlay.Runs.Select(run => Course(run, field)).Where(cuts => cuts.Count > 1).ToList();
            if (courses.Count == 0 && wanted.Count > 0)
            {
                var names = last.Values.SelectMany(cut => cut?.Fields.Keys.ToArray() ?? []).Distinct();
                warn($"--animate {field} has no effect: no run has two snapshots of it. " +
                    $"The fields are: {string.Join(", ", names.DefaultIfEmpty("none"))}.");
            }

            var lines = courses.Where(cuts => cuts[0].Cut.Axes.Length == 1).SelectMany(cuts => Curves(field, cuts));
            foreach (var figure in lines.Concat(FilmsOf(field, courses.FindAll(cuts => cuts[0].Cut.Axes.Length == 2))))
            {
                yield return figure;
            }
        }
    }

    private static string Telling(Run run, Cut cut)
    {
        string[] choices =
        [
            .. run.Case is { } read ? SnapshotFields.Carried(read.Problem) : [],
            "vorticity_magnitude", "vorticity_z",
            .. cut.Fields.GetValueOrDefault("density") is { } rho && rho.Max() > Compressible * rho.Min()
                ? ["density"]
                : (string[])[],
            "velocity_x", .. cut.Fields.Keys,
        ];
        return choices.First(cut.Fields.ContainsKey);
    }

    /// <summary>Of the snapshots that have the same cells as the last.</summary>
    private List<RunCut> Course(Run run, string field)
    {
        var cuts = run.FromSnapshots(Film.MostFrames, file => new RunCut(
            run, file.Cuts(name => name == field)[0], overlay.Units.Moment(run, file.Time)));
        cuts.RemoveAll(item => !item.Cut.Fields.ContainsKey(field));
        static IEnumerable<double> Cells(RunCut item) => item.Cut.Centres.SelectMany(along => along);
        return cuts.FindAll(item => Cells(item).SequenceEqual(Cells(cuts[^1])));
    }

    private IEnumerable<Figure> Curves(string field, List<RunCut> cuts) => new Traces(overlay).Charts(
        "course",
        [.. Run.Spread(cuts, MostCurves).Select(item => figures.TraceOf(item with { Remark = "over time" }) with
        {
            Legend = item.Remark,
        })])
        .Select(chart => chart with { Name = $"course-{Overlay.Slug(field)}{overlay.Suffixes(cuts[0].Run).Name}" });

    private IEnumerable<Figure> FilmsOf(string field, List<List<RunCut>> courses)
    {
        var frames = courses.ConvertAll(cuts =>
        {
            var view = new PlaneView(overlay, cuts[0].Run, cuts[^1].Cut);
            string name = $"course-{Overlay.Slug(field)}";
            return cuts.ConvertAll(item => (Moment: item.Remark, Map: figures.MapOf(
                name, item with { Remark = "over time" }, view, field, item.Cut.Fields[field])));
        });
        return ColourScale.Share(field, frames.SelectMany(film => film.Select(frame => frame.Map)))
            .GroupBy(map => map.Name, (name, maps) => new Film(
                maps.Last(),
                frames.Single(film => film[0].Map.Name == name).ConvertAll(frame => (frame.Moment, frame.Map.Values))));
    }
}
