using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>A run's cut, with a remark, such as its time, that follows the field's name in a caption.</summary>
internal sealed record RunCut(Run Run, Cut Cut, string Remark)
{
    /// <summary>In s, unless it holds means.</summary>
    public double? Time { get; init; }
}

/// <summary>Draws fields: those on a line as charts that overlay the runs, those on a plane as maps.</summary>
internal sealed class CutFigures(Overlay overlay)
{
    private readonly Units units = overlay.Units;

    public IEnumerable<Figure> Of(string prefix, IReadOnlyList<RunCut> cuts)
    {
        var traces = cuts.Where(item => item.Cut.Axes.Length == 1).Select(TraceOf);
        var maps =
            from item in cuts
            where item.Cut.Axes.Length == 2
            let view = new PlaneView(overlay, item.Run, item.Cut)
            from field in item.Cut.Fields
            orderby field.Key
            group MapOf($"{prefix}-{Overlay.Slug(field.Key)}", item, view, field.Key, field.Value) by field.Key;
        return new Traces(overlay).Charts(prefix, [.. traces])
            .Concat(maps.SelectMany(ofField => ColourScale.Share(ofField.Key, ofField)));
    }

    /// <summary>Over the speed, for the planes in which the flow stays: of a grid with two axes, or of means.</summary>
    public IEnumerable<Figure> Streamlines(string name, IEnumerable<RunCut> cuts) => ColourScale.Share(
        "speed",
        from item in cuts
        where item.Cut.Axes.Length == 2 && (item.Time is null || item.Run.Grid?.Cells.Volume == item.Cut.Points.Length)
        let view = new PlaneView(overlay, item.Run, item.Cut)
        let v = view.Directions.Select(k => item.Cut.Fields.GetValueOrDefault($"velocity_{"xyz"[k]}")).ToArray()
        where v[0] is not null && v[1] is not null
        let map = MapOf(name, item, view, "speed", [.. v[0].Zip(v[1], double.Hypot)])
        where map.Values.Any(speed => speed > 0)
        select map with
        {
            Caption = $"Streamlines over the {char.ToLowerInvariant(map.Caption[0])}{map.Caption[1..]}",
            Lines = [.. new Streamlines(view.Raster, v[0], v[1]).Trace()],
        });

    public Trace TraceOf(RunCut item) =>
        new(item.Run, item.Cut.Points, item.Cut.Fields, item.Remark, PlaceOf(item.Run, item.Cut)) { Time = item.Time };

    public Map MapOf(string name, RunCut item, PlaneView view, string field, double[] values)
    {
        var suffix = overlay.Suffixes(item.Run);
        string caption = $"{Overlay.Words(field)} {item.Remark}{PlaceOf(item.Run, item.Cut)}.{suffix.Caption}";
        return view.MapOf(name + suffix.Name, caption, field, values);
    }

    private string PlaceOf(Run run, Cut cut) => string.Concat(
        from axis in Enumerable.Range(0, 3)
        where cut.Centres[axis].Length == 1 && run.Grid?[axis].Cells > 1
        select run.Grid![axis].IsCurved
            ? $", s{axis + 1} = {cut.Centres[axis][0]:G4}"
            : $", {"xyz"[axis]} = {units.Length(run, cut.Curved?[0][axis] ?? cut.Centres[axis][0])}");
}
