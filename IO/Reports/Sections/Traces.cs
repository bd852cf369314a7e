using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>A run's fields along a line. The remark, such as a time, and the place go into captions.</summary>
internal sealed record Trace(
    Run Run, Point[] Points, OrderedDictionary<string, double[]> Fields, string Remark, string Place)
{
    public (string Name, double[] Values) Abscissa { get; } = Line.Abscissa(Points);

    /// <summary>What tells it from the run's other traces of the same place.</summary>
    public string? Legend { get; init; }

    /// <summary>In s, if the case's exact solution is to be drawn with it.</summary>
    public double? Time { get; init; }
}

/// <summary>Draws traces: a chart for each field and place, with the exact solution and the user's profiles.</summary>
internal sealed class Traces(Overlay overlay)
{
    /// <summary>A profile of up to this many points is taken for measurements, and drawn as dots.</summary>
    private const int MostDots = 60;

    private readonly Units units = overlay.Units;

    public IEnumerable<Figure> Charts(string prefix, IReadOnlyList<Trace> traces)
    {
        var exact = traces.ToDictionary(trace => trace, trace => trace.Run.Exact(trace.Points, trace.Time));
        return
            from trace in traces
            from field in trace.Fields.Keys
            group trace by (Field: field, Along: trace.Abscissa.Name, trace.Place) into lines
            let field = lines.Key.Field
            let remarks = string.Join(" and ", lines.Select(line => line.Remark).Distinct())
            let known = lines.Where(line => exact[line].ContainsKey(field)).DistinctBy(line => line.Remark)
            select new Chart(
                $"{prefix}-{Overlay.Slug(field)}",
                $"{Overlay.Words(field)} {remarks}{lines.Key.Place}.",
                new Ruler(units.Along(lines.Key.Along).Title),
                new Ruler(units.Field(field).Title),
                [.. lines.Select(line => CurveOf(line, field, line.Fields[field]))])
                .With(
                [
                    .. known.Select(line =>
                        CurveOf(line, field, exact[line][field]) with { Label = "Exact", IsReference = true }),
                    .. Profiles(field, lines.Key.Along),
                ]);
    }

    private Curve CurveOf(Trace trace, string field, double[] values)
    {
        var (run, (along, positions)) = (trace.Run, trace.Abscissa);
        var curve = overlay.CurveOf(run, units.Along(along).Of(run, positions), units.Field(field).Of(run, values));
        return trace.Legend is not { } legend ? curve : curve with
        {
            Label = Label.Verbatim(overlay.IsSingle ? legend : $"{overlay.NameOf(run)}, {legend}"),
            Colour = null,
        };
    }

    private IEnumerable<Curve> Profiles(string field, string along) =>
        from profile in overlay.Profiles
        let values = profile.Of(field, along)
        where values is not null
        let name = Label.Verbatim(Spelling.Shortened(Path.GetFileName(profile.Path)))
        select new Curve(name, values.Value.X, values.Value.Y) { IsDotted = values.Value.X.Length <= MostDots };
}
