using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ClusterFlow.IO.Cases.Json;

/// <summary>Parses JSON as people write it: with comments, trailing commas and keys in any letter case.</summary>
internal sealed class TolerantJson
{
    public const int DeepestNesting = 32;

    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = DeepestNesting + 1,
    };

    private readonly byte[] bytes;
    private readonly Dictionary<string, int> lines;
    private readonly Stack<char> closers = [];
    private int counted;
    private int line;

    private TolerantJson(string text, Dictionary<string, int> lines)
    {
        bytes = Encoding.UTF8.GetBytes(text);
        this.lines = lines;
    }

    /// <summary>Parses the value that stands at a JSON path, and notes the line of each path below it.</summary>
    /// <exception cref="JsonException">With a message for the user.</exception>
    public static JsonNode? Parse(string text, string path, Dictionary<string, int> lines)
    {
        var parser = new TolerantJson(text, lines);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw parser.Fault("The file is empty.");
        }

        var reader = new Utf8JsonReader(parser.bytes, Options);
        parser.Advance(ref reader);
        var value = parser.Value(ref reader, path);
        parser.Advance(ref reader);
        return value;
    }

    private JsonNode? Value(ref Utf8JsonReader reader, string path) => reader.TokenType switch
    {
        _ when reader.CurrentDepth >= DeepestNesting =>
            throw Fault($"The JSON is nested past the limit of {DeepestNesting}."),
        JsonTokenType.StartObject => Members(ref reader, path),
        JsonTokenType.StartArray => Items(ref reader, path),
        JsonTokenType.String => JsonValue.Create(Text(ref reader)),
        _ => JsonValue.Create(JsonElement.ParseValue(ref reader)),
    };

    private JsonObject Members(ref Utf8JsonReader reader, string path)
    {
        var members = new JsonObject();
        while (Advance(ref reader) != JsonTokenType.EndObject)
        {
            string key = CaseDocument.Normalise(path, Text(ref reader));
            string inner = CaseDocument.Join(path, Spelling.Shortened(key));
            if (members.ContainsKey(key))
            {
                throw Fault($"{Spelling.Printable(inner)}: Duplicate key; it is also on line {lines[inner]}.");
            }

            lines[inner] = line + 1;
            Advance(ref reader);
            members[key] = Value(ref reader, inner);
        }

        return members;
    }

    private JsonArray Items(ref Utf8JsonReader reader, string path)
    {
        var items = new JsonArray();
        while (Advance(ref reader) != JsonTokenType.EndArray)
        {
            string inner = $"{path}[{items.Count}]";
            lines[inner] = line + 1;
            items.Add(Value(ref reader, inner));
        }

        return items;
    }

    private string Text(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault("A \\u escape in this text is half of a character.");
        }
    }

    private JsonTokenType Advance(ref Utf8JsonReader reader)
    {
        var (last, end) = (reader.TokenType, (int)reader.BytesConsumed);
        try
        {
            if (reader.Read())
            {
                int start = (int)reader.TokenStartIndex;
                line += bytes.AsSpan(counted..start).Count((byte)'\n');
                counted = start;
                TrackBrackets(reader.TokenType);
            }

            return reader.TokenType;
        }
        catch (JsonException error)
        {
            throw Explain(error, last, end);
        }
    }

    private void TrackBrackets(JsonTokenType token)
    {
        if (token is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            closers.Push(token == JsonTokenType.StartObject ? '}' : ']');
        }
        else if (token is JsonTokenType.EndObject or JsonTokenType.EndArray)
        {
            closers.Pop();
        }
    }

    private SyntaxException Explain(JsonException error, JsonTokenType last, int end)
    {
        int lineStart = 0;
        for (long k = 0; k < error.LineNumber; k++)
        {
            lineStart += bytes.AsSpan(lineStart).IndexOf((byte)'\n') + 1;
        }

        // The reader counts bytes.
        string text = Encoding.UTF8.GetString(bytes);
        int Offset(long count) => Encoding.UTF8.GetCharCount(bytes, 0, (int)Math.Clamp(count, end, bytes.Length));
        int stop = Offset(lineStart + (error.BytePositionInLine ?? 0));
        char? closer = closers.Count > 0 ? closers.Peek() : null;
        var (cause, offset) = new JsonSlip(text, last, Offset(end), stop, closer).Explain();
        string[] before = text[..offset].Split('\n');
        string shown = before[^1] + text[offset..].Split('\n', 2)[0];
        return new($"This is not valid JSON. {cause}{Spelling.Excerpt(shown, before[^1].Length)}", before.Length - 1);
    }

    private JsonException Fault(string message) => new(message, null, line, null);

    /// <summary>The text is not JSON at all, as opposed to JSON that a case may not hold.</summary>
    internal sealed class SyntaxException(string message, int line) : JsonException(message, null, line, null);
}
