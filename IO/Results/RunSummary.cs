using System.Text.Json;
using System.Text.Json.Nodes;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>How a run ended.</summary>
internal enum RunStatus
{
    Finished,
    Stopped,
    Failed,
}

/// <summary>The content of summary.json.</summary>
internal sealed record RunSummary(RunStatus Status, long Steps, double Time, int Ranks, int Threads, string Device)
{
    /// <summary>Why the run stopped or failed.</summary>
    public string? Reason { get; init; }

    /// <summary>Null if no step was taken.</summary>
    public double? NanosecondsPerCellStage { get; init; }

    public double WallSeconds { get; init; }

    public (double Density, double Momentum, double TotalEnergy)? Errors { get; init; }

    /// <summary>The summary in a file, as JSON; null if there is none to be read.</summary>
    public static JsonObject? Read(string path)
    {
        try
        {
            return File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path)) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static RunStatus? StatusIn(string path) =>
        Enum.TryParse(Read(path)?["status"]?.ToString(), ignoreCase: true, out RunStatus status) ? status : null;

    public void Write(string path)
    {
        var json = new JsonObject
        {
            ["status"] = Status.ToString().ToLowerInvariant(),
            ["steps"] = Steps,
            ["time"] = Time,
            ["ranks"] = Ranks,
            ["threads"] = Threads,
            ["device"] = Device,
            ["ns_per_cell_stage"] = NanosecondsPerCellStage,
            ["wall_seconds"] = Math.Round(WallSeconds, 3),
        };
        if (Reason is not null)
        {
            json["reason"] = Reason;
        }

        if (Errors is var (density, momentum, totalEnergy))
        {
            json["errors"] = new JsonObject
            {
                ["density"] = JsonText.Number(density),
                ["momentum"] = JsonText.Number(momentum),
                ["total_energy"] = JsonText.Number(totalEnergy),
            };
        }

        Disk.Replace(path, JsonText.Of(json));
    }
}
