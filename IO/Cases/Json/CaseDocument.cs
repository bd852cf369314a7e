using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.IO.Cases.Json;

/// <summary>The JSON of a case, which remembers where each value came from. A null counts as absent.</summary>
internal sealed class CaseDocument
{
    // The two sections whose keys are the user's own, and so keep their letter case.
    public const string DefineKey = "define";
    public const string TablesKey = "tables";

    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Dictionary<string, int> lines = [];
    private readonly List<string> warnings = [];
    private readonly List<Override> overrides = [];
    private readonly JsonObject root;

    /// <summary>Reads the text, which messages call <paramref name="source"/>, and applies the overrides.</summary>
    public CaseDocument(string text, string source, IEnumerable<string> assignments)
    {
        Source = source;
        try
        {
            root = TolerantJson.Parse(text, "", lines) as JsonObject
                ?? throw new JsonException("A case is a JSON object, between { and }.");
        }
        catch (JsonException error)
        {
            throw new SetupException($"{source}, line {1 + (error.LineNumber ?? 0)}: {error.Message}", error);
        }

        foreach (string assignment in assignments)
        {
            overrides.Add(Override.Apply(assignment, root, source));
        }
    }

    public string Source { get; }

    public Entry Root => new(this, root, "");

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    public static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>A key as the readers know it. The case's own names and species keep their letter case.</summary>
    public static string Normalise(string path, string key) =>
        path is DefineKey or TablesKey or "fluid.interaction" || GivenComposition.Keys.Contains(path.Split('.')[^1])
            ? key
            : key.ToLowerInvariant();

    public bool IsInFile(string path) => lines.ContainsKey(path);

    public bool IsOverridden(string path) => OverrideOf(path) is not null;

    public void Warn(string path, string message) => warnings.Add(Describe(path, message));

    /// <summary>A message that starts with the file, the line or the override, and the JSON path.</summary>
    public string Describe(string path, string message)
    {
        string origin = OverrideOf(path) is { } set ? $", --set {Spelling.Shortened(set.Assignment)}"
            : lines.TryGetValue(path, out int line) ? $", line {line}"
            : "";
        string place = path.Length == 0 ? "" : $"{Spelling.Shortened(path)}: ";
        return Spelling.Printable($"{Source}{origin}: {place}") + message;
    }

    /// <summary>Strict JSON, without comments or nulls.</summary>
    public string ToJson() => WithoutNulls(root)!.ToJsonString(Layout) + "\n";

    private static JsonNode? WithoutNulls(JsonNode? node) => node is JsonObject section
        ? new JsonObject(section
            .Where(member => member.Value is not null)
            .Select(member => KeyValuePair.Create(member.Key, WithoutNulls(member.Value))))
        : node?.DeepClone();

    // An override also makes the sections that lead to its value.
    private Override? OverrideOf(string path) => overrides.FindLast(
        set => IsWithin(path, set.Path) || (!IsInFile(path) && IsWithin(set.Path, path)));

    private static bool IsWithin(string path, string outer) =>
        path.StartsWith(outer, StringComparison.Ordinal) && path[outer.Length..] is "" or ['.' or '[', ..];
}
