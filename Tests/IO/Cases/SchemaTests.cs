using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;
using Json.Schema;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>The reader lists what it takes when it refuses a key or a name. The schema must list the same.</summary>
internal sealed partial class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Repository.PathOf("docs/case.schema.json"));
    private static readonly JsonNode Root = JsonNode.Parse(Text)!;
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    /// <summary>What must be there for the reader to reach every place in the schema.</summary>
    private static readonly string[] Scaffold =
    [
        "grid={\"cells\": [8, 8, 8], \"min\": [0, 0, 0], \"max\": [1, 1, 1]}",
        "initial.velocity=null",
        "boundaries={\"x\": {\"min\": \"slip\", \"max\": \"slip\"}, \"y\": {\"min\": \"slip\", \"max\": \"slip\"}}",
        "boundaries.z={\"min\": \"slip\", \"max\": \"slip\"}",
        "output.snapshots={\"fields\": [\"density\"], \"slices\": [{\"x\": 0}]}",
    ];

    public static bool Accepts(string json) => Schema.Evaluate(JsonNode.Parse(json)).IsValid;

    [Test]
    public void SchemaHasTheKeysOfTheReader() => AssertAgreement(
        "key", ["{\"qqq\": 1}"], schema => schema["properties"]?.AsObject().Select(property => property.Key));

    [Test]
    public void SchemaHasTheNamesOfTheReader() => AssertAgreement(
        "name", ["\"qqqqqq\"", "-7"], schema => schema["enum"]?.AsArray().Select(name => $"{name}"));

    [Test]
    public void ReferenceNamesEveryKeyNameAndFunction()
    {
        string reference = File.ReadAllText(Repository.PathOf("docs/case-reference.md"));
        var places = Places(Root, "").Select(place => place.Schema).ToList();
        var words = places.SelectMany(schema => schema["properties"]?.AsObject().Select(key => key.Key) ?? [])
            .Concat(places.SelectMany(schema => schema["enum"]?.AsArray().Select(name => $"{name}") ?? []))
            .Concat(Listed("define.a", "qqq(1)"));
        var missing = words.Where(word => !Regex.IsMatch(reference, $@"[`.]{Regex.Escape(word)}[`(]"));
        Assert.That(missing.Distinct(), Is.Empty, "Describe these in docs/case-reference.md, between backticks.");
    }

    [Test]
    public void ShippedCasesAreValid()
    {
        string[] files =
        [
            .. Directory.GetFiles(Repository.PathOf("jobs"), "*.json"),
            .. Directory.GetFiles(Repository.PathOf("Tests/Reference/runs"), "*.json")
                .Where(file => !file.EndsWith(".expected.json", StringComparison.Ordinal)),
        ];
        Assert.That(files, Has.Length.GreaterThan(9));
        Assert.That(files.Where(file => !Accepts(CaseFile.Load(file, []).Json)), Is.Empty);
    }

    [TestCase("\"integrator\"", "\"integrater\"")]
    [TestCase("[8, 6]", "[7.5, 0]")]
    [TestCase("\"steps\": 2", "\"steps\": 2, \"cfl\": 1")]
    [TestCase("\"density\": \"rho_0\",", "")]
    [TestCase("\"Ma\":", "\"R\":")]
    public void MistakeIsInvalid(string right, string wrong)
    {
        Assert.That(Accepts(SampleCase.Text));
        Assert.That(Accepts(SampleCase.Text.Replace(right, wrong)), Is.False);
    }

    [Test]
    public void ProgramPrintsIt() => Assert.That(Executable.Alone.Run("schema").Expect(0).Output, Is.EqualTo(Text));

    [GeneratedRegex(@"(?:are:|must be one of) (.*?)(?:\.$|, but is)", RegexOptions.Multiline)]
    private static partial Regex List();

    /// <summary>
    /// Tries wrong values at every place in the schema, also where it lists nothing. A place that only the reader has
    /// shows as a key of the section around it.
    /// </summary>
    private static void AssertAgreement(string kind, string[] wrongValues, Func<JsonNode, IEnumerable<string>?> listed)
    {
        var faults = new List<string>();
        int compared = 0;
        foreach (var place in Places(Root, "").GroupBy(place => place.Path, place => place.Schema))
        {
            string[] inSchema = [.. place.SelectMany(schema => listed(schema) ?? [])];
            string[] inReader = [.. wrongValues.SelectMany(value => Listed(place.Key, value))];
            string where = place.Key == "" ? "the top level" : place.Key;
            faults.AddRange(inReader.Except(inSchema).Select(word =>
                $"The reader takes the {kind} {word} at {where}. Add it to docs/case.schema.json there."));
            faults.AddRange(inSchema.Except(inReader).Select(word =>
                $"docs/case.schema.json has the {kind} {word} at {where}, and the reader does not list it. Remove " +
                $"it, read it with WithKeys or Choice, or extend {nameof(Scaffold)} so that the reader gets there."));
            compared += inReader.Length > 0 ? 1 : 0;
        }

        Assert.That(faults, Is.Empty, string.Join('\n', faults));
        Assert.That(compared, Is.GreaterThan(20));
    }

    /// <summary>What the reader offers when it refuses this value, or nothing.</summary>
    private static string[] Listed(string path, string value)
    {
        // A list is made for its first entry.
        while (path.LastIndexOf("[0]", StringComparison.Ordinal) is >= 0 and var index)
        {
            var keys = Enumerable.Reverse(path[(index + 3)..].Split('.', StringSplitOptions.RemoveEmptyEntries));
            (path, value) = (path[..index], $"[{keys.Aggregate(value, (inner, key) => $"{{\"{key}\": {inner}}}")}]");
        }

        try
        {
            string[] scaffold = path == "fluid.species" ? [.. Scaffold, "fluid.substance=null"] : Scaffold;
            SampleCase.With([.. scaffold, path == "" && value[0] == '{' ? "qqq=1" : $"{path}={value}"]);
            return [];
        }
        catch (SetupException refusal)
        {
            return List().Match(refusal.Message).Groups[1].Value.Split(", ", StringSplitOptions.RemoveEmptyEntries);
        }
    }

    private static IEnumerable<(string Path, JsonNode Schema)> Places(JsonNode schema, string path)
    {
        if (schema["$ref"] is { } reference)
        {
            return Places(Root["$defs"]![$"{reference}".Split('/')[^1]]!, path);
        }

        var properties = schema["properties"]?.AsObject() ?? [];
        return
        [
            (path, schema),
            .. properties.SelectMany(property => Places(property.Value!, $"{path}.{property.Key}".TrimStart('.'))),
            .. (schema["anyOf"]?.AsArray() ?? []).SelectMany(option => Places(option!, path)),
            .. schema["items"] is { } items ? Places(items, $"{path}[0]") : [],
        ];
    }
}
