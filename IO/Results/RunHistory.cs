using System.Text.Json;
using System.Text.Json.Nodes;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>The steps that one case took: from a step and its time, to where the next part begins.</summary>
internal sealed record RunPart(long FromStep, double FromTime, CaseText Case)
{
    /// <summary>The checkpoint from outside the run that gave the first state, if one did.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>How the case differs from the one that made the first state.</summary>
    public IReadOnlyList<string> Changes { get; init; } = [];
}

/// <summary>The content of run-history.json: which case ran over which steps.</summary>
internal sealed record RunHistory(IReadOnlyList<RunPart> Parts)
{
    /// <summary>The names of files that were in the folder before the run, and are not its own.</summary>
    public IReadOnlyList<string> OtherFiles { get; init; } = [];

    /// <summary>It has no parts if the file is missing, as it is after the first release, or damaged.</summary>
    public static RunHistory Read(string path)
    {
        static string[] Texts(JsonNode? list) => list?.Deserialize<string[]>() ?? [];
        static JsonNode Required(JsonNode? parent, string key) => parent?[key] ?? throw new JsonException();
        static RunPart Part(JsonNode? json) => new(
            (long)Required(json, "from_step"),
            (double)Required(json, "from_time"),
            new CaseText(Required(json, "case").AsObject()))
        {
            Checkpoint = (string?)json!["checkpoint"],
            Changes = Texts(json["changes"]),
        };

        try
        {
            return RunSummary.Read(path) is { } json
                ? new([.. Required(json, "parts").AsArray().Select(Part)]) { OtherFiles = Texts(json["other_files"]) }
                : new([]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return new([]);
        }
    }

    /// <summary>The part that took the last step up to this one, if any did.</summary>
    public RunPart? Before(long step) => Parts.LastOrDefault(part => part.FromStep < step);

    /// <summary>The history of a run that goes on with a part, in place of whatever followed its first step.</summary>
    public RunHistory ContinuedBy(RunPart next)
    {
        var earlier = Parts.Where(part => part.FromStep < next.FromStep).ToList();
        var replaced = Parts.FirstOrDefault(part => part.FromStep == next.FromStep);
        next = next with { Checkpoint = next.Checkpoint ?? replaced?.Checkpoint };
        bool isNews = earlier.Count == 0 || next.Checkpoint is not null || next.Changes.Count > 0;
        return this with { Parts = isNews ? [.. earlier, next] : earlier };
    }

    public void Write(string path)
    {
        var parts = Parts.Select((part, index) => new JsonObject
        {
            ["from_step"] = part.FromStep,
            ["from_time"] = part.FromTime,
            ["to_step"] = Parts.ElementAtOrDefault(index + 1)?.FromStep,
            ["checkpoint"] = part.Checkpoint,
            ["changes"] = new JsonArray([.. part.Changes.Select(change => JsonValue.Create(change))]),
            ["case"] = part.Case.Json.DeepClone(),
        });
        Disk.Replace(path, JsonText.Of(new JsonObject
        {
            ["parts"] = new JsonArray([.. parts]),
            ["other_files"] = new JsonArray([.. OtherFiles.Select(name => JsonValue.Create(name))]),
        }));
    }
}
