using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>
/// A case as a run records it. Cases are compared as JSON, since the files that an earlier one used may be gone. A
/// section counts as changed also if a name that it uses is defined differently.
/// </summary>
internal sealed partial class CaseText(JsonObject json)
{
    private const string Define = "define";
    private const string Tables = "tables";
    private const string Initial = "initial";

    /// <summary>The key of a path, whose words are no names of a formula.</summary>
    private const string File = "file";

    /// <summary>Marks a name with the value that the initial state was made with, if it has another now.</summary>
    private const string AtStart = "_at_start";

    /// <summary>The sections that have no bearing on the equations of a run that has begun.</summary>
    private static readonly string[] Incidental =
        ["$schema", "title", Define, Tables, Initial, "exact", "time", "scales", "output"];

    /// <summary>The sections that give formulas their names.</summary>
    private static readonly string[] Naming = [Define, Tables];

    public JsonObject Json => json;

    /// <summary>Null if it is no JSON object.</summary>
    public static CaseText? Parse(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) is JsonObject root
                ? new CaseText(root)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public override string ToString() => JsonText.Of(json);

    /// <summary>Each value that differs, as in "scheme.order: 2 → 4".</summary>
    public IReadOnlyList<string> ChangesFrom(CaseText earlier) => [.. Changes("", earlier.Json, json)];

    public bool HasSectionOf(CaseText other, string key) => Agrees(other, root => root[key]);

    public bool HasInitialOf(CaseText other) => HasSectionOf(other, Initial);

    public bool HasProbesOf(CaseText other) => HasSectionOf(other, "grid") && Agrees(
        other, root => root["output"]?["probes"] is var probes && probes is JsonObject ? probes["points"] : probes);

    /// <summary>Whether the fluid, the grid, the ends, the sources and the scheme are the same.</summary>
    public bool HasEquationsOf(CaseText other) => json.Concat(other.Json).Select(section => section.Key)
        .Except(Incidental)
        .All(key => HasSectionOf(other, key));

    /// <summary>This case with the initial state of another, and the definitions that go with it.</summary>
    public CaseText WithInitialOf(CaseText other)
    {
        if (HasInitialOf(other))
        {
            return this;
        }

        var result = json.DeepClone().AsObject();
        var used = other.DefinitionsFor(other.Json[Initial]);
        bool clashes = used.Exists(
            entry => json[entry.Section]?[entry.Name] is { } now && !JsonNode.DeepEquals(now, entry.Value));
        string NewName(string name) => clashes && used.Exists(entry => entry.Name == name) ? name + AtStart : name;
        result[Initial] = Renamed(other.Json[Initial], NewName);
        foreach (var (section, name, value) in used)
        {
            (result[section] ??= new JsonObject())[NewName(name)] =
                section == Define ? Renamed(value, NewName) : value?.DeepClone();
        }

        // A sponge without a target goes on with the initial state of this case, or with the one that it has kept.
        var target = json[Initial]?[File] is null ? json[Initial]?.DeepClone() as JsonObject : null;
        target?.Remove("turbulence");
        foreach (var sponge in (result["sponges"] as JsonArray ?? []).OfType<JsonObject>())
        {
            sponge["target"] ??= target?.DeepClone();
        }

        return new CaseText(result);
    }

    private static IEnumerable<string> Changes(string path, JsonNode? before, JsonNode? after)
    {
        static IEnumerable<string> Keys(JsonNode? node) => (node as JsonObject ?? []).Select(member => member.Key);
        static string Text(JsonNode? node) => node is null ? "not given" : JsonText.OneLine(node);
        if (JsonNode.DeepEquals(before, after) || path.EndsWith(AtStart, StringComparison.Ordinal))
        {
            return [];
        }

        return before is null or JsonObject && after is null or JsonObject
            ? Keys(after).Union(Keys(before))
                .SelectMany(key => Changes(path == "" ? key : $"{path}.{key}", before?[key], after?[key]))
            : path.StartsWith($"{Tables}.", StringComparison.Ordinal) && (before ?? after) is JsonArray
                ? [$"{path}: other numbers"]
            : [$"{path}: {Text(before)} → {Text(after)}"];
    }

    private static IEnumerable<string> NamesIn(JsonNode? node) => node switch
    {
        JsonObject section => section.Where(member => member.Key != File).SelectMany(member => NamesIn(member.Value)),
        JsonArray list => list.SelectMany(NamesIn),
        JsonValue value when value.TryGetValue(out string? formula) => Name().Matches(formula).Select(m => m.Value),
        _ => [],
    };

    private static JsonNode? Renamed(JsonNode? node, Func<string, string> rename) => node switch
    {
        JsonObject section => new JsonObject(section.Select(member => KeyValuePair.Create(
            member.Key, member.Key == File ? member.Value?.DeepClone() : Renamed(member.Value, rename)))),
        JsonArray list => new JsonArray([.. list.Select(item => Renamed(item, rename))]),
        JsonValue value when value.TryGetValue(out string? formula) => Name().Replace(formula, m => rename(m.Value)),
        _ => node?.DeepClone(),
    };

    private bool Agrees(CaseText other, Func<JsonObject, JsonNode?> section)
    {
        var (mine, theirs) = (DefinitionsFor(section(json)), other.DefinitionsFor(section(other.Json)));
        return JsonNode.DeepEquals(section(json), section(other.Json)) && mine.Count == theirs.Count
            && mine.TrueForAll(entry => JsonNode.DeepEquals(entry.Value, other.Json[entry.Section]?[entry.Name]));
    }

    /// <summary>The definitions and tables that a value uses, directly or not, in the case's order.</summary>
    private List<(string Section, string Name, JsonNode? Value)> DefinitionsFor(JsonNode? value)
    {
        var all = json[Define] as JsonObject ?? [];
        var used = new HashSet<string>();
        for (var waiting = new Stack<string>(NamesIn(value)); waiting.TryPop(out string? name);)
        {
            if (used.Add(name))
            {
                NamesIn(all[name]).ToList().ForEach(waiting.Push);
            }
        }

        return
        [
            .. from section in Naming
               from member in json[section] as JsonObject ?? []
               where used.Contains(member.Key)
               select (section, member.Key, member.Value),
        ];
    }

    /// <summary>A name in a formula, which the exponent of a number is not.</summary>
    [GeneratedRegex(@"(?<![\w.])[^\W\d]\w*")]
    private static partial Regex Name();
}
