using ClusterFlow.IO.Reports.Drawing;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>One scale of colours for all maps of a field, so that they can be compared.</summary>
internal static class ColourScale
{
    /// <summary>The share of a map that may lie beyond each end of a gradient's scale.</summary>
    private const double Tail = 0.01;

    /// <summary>The scale is cut only if the tails would take more than this share of it.</summary>
    private const double Spiky = 0.6;

    public static IEnumerable<Map> Share(string field, IEnumerable<Map> maps)
    {
        var shown = maps.Where(map => !map.IsEmpty).ToList();
        if (shown.Count == 0)
        {
            return [];
        }

        var (min, max) = (shown.Min(map => map.Shown.Min()), shown.Max(map => map.Shown.Max()));
        var bulks = shown.ConvertAll(map => IsGradient(field) ? Bulk(map) : (Low: min, High: max));
        var (low, high) = (bulks.Min(bulk => bulk.Low), bulks.Max(bulk => bulk.High));
        return high > low && high - low < (1 - Spiky) * (max - min)
            ? shown.Select(map => map with
            {
                Limits = (low, high),
                Caption = $"{map.Caption} Beyond the colours, values span {min:G3} to {max:G3}.",
            })
            : shown.Select(map => map with { Limits = (min, max) });
    }

    /// <summary>Those peak in thin layers, beside which all the rest would have one colour.</summary>
    private static bool IsGradient(string field) =>
        field.StartsWith("vorticity_", StringComparison.Ordinal) || field is "q_criterion" or "dilatation";

    private static (double Low, double High) Bulk(Map map)
    {
        double[] values = [.. map.Shown];
        Array.Sort(values);
        int tail = (int)(Tail * values.Length);
        return (values[tail], values[^(tail + 1)]);
    }
}
