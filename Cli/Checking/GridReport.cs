using System.Text.Json.Nodes;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Cli.Checking;

/// <summary>What <c>check</c> says of a curved grid's quality.</summary>
internal sealed class GridReport(Grid grid, GridQuality quality)
{
    private readonly int axes = grid.Mapping!.Dimensions;

    private IEnumerable<(string Key, string Label, string Unit, Extreme Extreme)> Measures =>
    [
        ("smallest_cell", "smallest cell", " m", quality.Thinnest),
        ("largest_cell", "largest cell", " m", quality.Thickest),
        ("skew", "skew", " degrees", quality.Skew),
        ("aspect_ratio", "aspect ratio", "", quality.AspectRatio),
        ("growth", "growth", "", quality.Growth),
        .. quality.WallSkews.Select(at => ($"skew_{at.Wall.Name}", $"skew at {at.Wall.Name}", " degrees", at.Skew)),
    ];

    public IEnumerable<(string Name, string Value)> Lines()
    {
        var bounds = Enumerable.Range(0, axes).Select(
            k => $"{"xyz"[k]} from {quality.Bounds.Min[k]:G6} to {quality.Bounds.Max[k]:G6} m");
        string sample = quality.Surveyed < CurvedCells.Of(grid).Size.Volume
            ? $"; in a sample of {quality.Surveyed} cells"
            : "";

        // An angle that should be 0 is left with round-off.
        string Value(Extreme extreme, string unit) =>
            $"{(unit == " m" ? extreme.Value : Math.Round(extreme.Value, 6)):G4}{unit}";
        return Measures
            .Select(measure => ("", $"{measure.Label} {Value(measure.Extreme, measure.Unit)}, in cell " +
                $"{measure.Extreme.Cell} at {GridPoints.Describe(measure.Extreme.Position, axes)} m"))
            .Prepend(("grid", $"{string.Join(", ", bounds)}{sample}"));
    }

    public JsonObject Json() => new(Measures.Select(measure => KeyValuePair.Create<string, JsonNode?>(
        measure.Key,
        new JsonObject
        {
            ["value"] = measure.Extreme.Value,
            ["cell"] = PerAxis(axis => measure.Extreme.Cell[axis]),
            ["position"] = PerAxis(axis => measure.Extreme.Position[axis]),
        })))
    {
        ["surveyed_cells"] = quality.Surveyed,
    };

    private JsonArray PerAxis(Func<int, JsonNode> value) => [.. Enumerable.Range(0, grid.Dimensions).Select(value)];
}
