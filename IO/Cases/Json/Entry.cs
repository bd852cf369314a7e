using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Cases.Json;

/// <summary>A place in a case, which may be absent. What is wrong there is reported with its line and path.</summary>
internal sealed class Entry(CaseDocument document, JsonNode? node, string path)
{
    public string Path => path;

    public bool IsPresent => node is not null;

    public bool IsSection => node is JsonObject;

    public bool IsList => node is JsonArray;

    public bool IsOverridden => document.IsOverridden(path);

    public bool IsInFile => document.IsInFile(path);

    public string? AsText => Kind == JsonValueKind.String ? node!.GetValue<string>() : null;

    /// <summary>A JSON number, which is infinite if it overflows.</summary>
    public double? AsNumber =>
        Kind == JsonValueKind.Number ? double.Parse(node!.ToJsonString(), CultureInfo.InvariantCulture) : null;

    public bool? AsBoolean => Kind is JsonValueKind.True or JsonValueKind.False ? Kind == JsonValueKind.True : null;

    /// <summary>This entry, or null if it is absent.</summary>
    public Entry? Optional => IsPresent ? this : null;

    private JsonValueKind Kind => node?.GetValueKind() ?? JsonValueKind.Null;

    public Entry this[string key] => new(document, (node as JsonObject)?[key], CaseDocument.Join(path, key));

    /// <summary>The keys of a section that may be absent, those with a null among them.</summary>
    public IEnumerable<string> Keys() => node switch
    {
        null => [],
        JsonObject section => section.Select(member => member.Key),
        _ => throw Expected("a section between { and }"),
    };

    /// <summary>This entry, which is absent or a section with no other keys than these.</summary>
    public Entry WithKeys(params IReadOnlyList<string> valid) => Keys().Except(valid).FirstOrDefault() is { } unknown
        ? throw this[unknown].Fault(
            $"Unknown key.{Vocabulary.Hint(unknown, valid)} The keys here are: {string.Join(", ", valid)}.")
        : this;

    public Entry Required(string what) => IsPresent ? this : throw Expected(what);

    public IReadOnlyList<Entry> Items(string what) => node is JsonArray list
        ? [.. list.Select((item, index) => new Entry(document, item, $"{path}[{index}]"))]
        : throw Expected(what);

    /// <summary>A list with one entry for each axis of the grid.</summary>
    public IReadOnlyList<Entry> PerAxis(int dimensions)
    {
        string what = $"a list of {dimensions}, one for each entry of grid.cells";
        var items = Items(what);
        bool mayHaveDecimalComma = items.Zip(items.Skip(1)).Any(pair => pair is ({ AsNumber: 0 }, { AsNumber: >= 1 }));
        return items.Count == dimensions ? items
            : items.Count > dimensions && mayHaveDecimalComma
                ? throw new SetupException($"{Expected(what).Message} Write decimals with a point.")
            : throw Expected(what);
    }

    public string Text() => AsText ?? (Kind == JsonValueKind.Number ? node!.ToJsonString() : throw Expected("text"));

    /// <summary>The path of the file that this entry names, relative to the case's folder.</summary>
    public string FilePath(string folder)
    {
        string typed = Text();
        string beside = System.IO.Path.Combine(folder, typed);

        // On the command line, the shell completes paths from the current folder.
        string found = IsOverridden && !File.Exists(beside) && File.Exists(typed) ? typed : beside;

        // In JSON, the \f of C:\fluids is one control character.
        bool hasBackslash = typed.Any(char.IsControl) || (typed.Contains('\\') && !OperatingSystem.IsWindows());
        return hasBackslash && !File.Exists(found)
            ? throw Fault("There is no such file. Write paths with /, not with a backslash.")
            : found;
    }

    public bool Boolean() => AsBoolean ?? throw Expected("true or false");

    /// <summary>The option that this entry names, in any letter case or by a synonym.</summary>
    public T Choice<T>(IEnumerable<T> options, Func<T, string> nameOf)
    {
        T[] all = [.. options];
        string[] names = [.. all.Select(nameOf)];
        string list = string.Join(", ", names);
        string typed = AsText ?? throw Expected($"one of {list}");
        string meant = Vocabulary.Meant(typed, names) ?? throw Fault(
            $"Unknown name {Spelling.Quoted(typed)}.{Vocabulary.Hint(typed, names)} The names here are: {list}.");
        if (!Spelling.AreAlike(meant, typed))
        {
            Rewrite(meant);
        }

        return all[Array.IndexOf(names, meant)];
    }

    public string Choice(params IEnumerable<string> names) => Choice(names, name => name);

    /// <summary>Changes the value in the case as it will be recorded.</summary>
    public void Rewrite(string text) => node!.ReplaceWith(JsonValue.Create(text));

    /// <summary>The same for a key of this section, which may be new. Null removes it.</summary>
    public void Record(string key, JsonNode? value) => node![key] = value;

    /// <summary>The same place with nothing in it.</summary>
    public Entry AsAbsent() => new(document, null, path);

    /// <summary>Runs code that knows nothing of case files, and adds this place to its refusal.</summary>
    public T Blame<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (SetupException error)
        {
            throw Fault(error.Message);
        }
    }

    public void Warn(string message) => document.Warn(path, message);

    public SetupException Fault(string message) => new(document.Describe(path, message));

    public SetupException Expected(string what) => Fault(node switch
    {
        null => $"Missing; expected {what}.",
        JsonObject => $"Expected {what}, but found a section.",
        JsonArray list => $"Expected {what}, but found a list of {list.Count}.",
        _ when AsText is ['[' or '{', ..] text && IsOverridden =>
            $"Expected {what}, but {Spelling.Quoted(text)} is not JSON. Names and formulas in it need double " +
            "quotes, which the shell keeps if the whole setting is in single quotes.",
        _ when AsText is { } text => $"Expected {what}, but found {Spelling.Quoted(text)}.",
        _ => $"Expected {what}, but found {Spelling.Shortened(node.ToJsonString())}.",
    });
}
