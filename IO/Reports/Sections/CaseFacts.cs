using System.Text.Json.Nodes;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>What a run's case says of its physics, in the case's own words. Null where it says nothing.</summary>
internal static class CaseFacts
{
    public static IEnumerable<(string Name, Func<Run, string?> Value)> All =>
    [
        ("Substance", run => run.Case?.Problem.Fluid.Properties is { Mixture: null } one ? one.Substance.Name : null),
        ("Species", run => run.Case?.Problem.Fluid.Properties.Mixture?.Substance.Name),
        ("Equation of state", run => run.Case?.Problem.Fluid.Properties.Equation.Name),
        ("Viscosity", run => Transport(run, "viscosity", fluid => fluid.Viscosity, "Pa s", "none")),
        ("Bulk viscosity", run => Transport(run, "bulk_viscosity", fluid => fluid.BulkViscosity, "Pa s")),
        ("Conductivity", run => Transport(run, "conductivity", fluid => fluid.Conductivity, "W/(m K)", "none")),
        ("Diffusivity", run => Transport(run, "diffusivity", fluid => fluid.Diffusivity, "m²/s")),
        .. Enumerable.Range(0, 3).Select(axis => ($"Ends along {"xyz"[axis]}", Ends(axis))),
        ("Sources", run => Words(run.Json["sources"])),
        ("Sponges", run => Words(run.Json["sponges"])),
        ("LES", run => Words(run.Json["les"])),
        ("Scalars", run => Words(run.Json["scalars"])),
    ];

    private static string? Transport(Run run, string key, Func<Fluid, Expr> value, string unit, string? zero = null) =>
        run.Case is null ? null : (run.Json["fluid"]![key], value(run.Case.Problem.Fluid).Value) switch
        {
            (null, 0) => zero,
            (JsonValue given, { } constant) when given.TryGetValue(out string? formula) =>
                $"{formula} = {constant:g6} {unit}",
            (_, { } constant) => $"{constant:g6} {unit}",
            var (given, _) => Words(given),
        };

    private static Func<Run, string?> Ends(int axis) => run => run.Grid?.Axes.ElementAtOrDefault(axis) switch
    {
        null => null,
        { Ends: (Boundary min, Boundary max) } =>
            Words(run.Json["boundaries"]?[$"{"xyz"[axis]}"]) ?? $"{min.Type} and {max.Type}",
        _ => "periodic",
    };

    /// <summary>JSON without its quotes. A section with a type starts with that.</summary>
    private static string? Words(JsonNode? node) => node switch
    {
        null => null,
        JsonObject section when section["type"] is { } type => section.Count == 1 ? $"{type}"
            : $"{type} ({string.Join(", ", section.Where(pair => pair.Value != type).Select(Entry))})",
        JsonObject section => string.Join("; ", section.Select(Entry)),
        JsonArray list => $"[{string.Join(", ", list.Select(Words))}]",
        JsonValue value when value.TryGetValue(out string? text) => text,
        _ => JsonText.OneLine(node),
    };

    private static string Entry(KeyValuePair<string, JsonNode?> pair) =>
        pair.Value is JsonObject inner && inner["type"] is null
            ? $"{pair.Key}: ({Words(inner)})"
            : $"{pair.Key}: {Words(pair.Value)}";
}
