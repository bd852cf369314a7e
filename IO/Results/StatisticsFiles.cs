using System.Text;
using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Output;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Results;

/// <summary>
/// Writes the statistics so far: profiles to statistics.csv, and means over the walls to statistics.json.
/// </summary>
internal static class StatisticsFiles
{
    /// <summary>Every cell may have a row, so the table is made in pieces of about so many.</summary>
    private const int RowsAtOnce = 4096;

    /// <summary>Collective. Writes nothing before the first sample.</summary>
    public static void Write(Statistics statistics, double time, Grid grid, OutputFolder folder, ICommunicator ranks)
    {
        if (statistics.Weight == 0)
        {
            return;
        }

        var profiles = statistics.Profiles();
        WriteTable(profiles, grid, folder.StatisticsTable, ranks);
        var summary = Summary(profiles, Math.Min(statistics.Window.Until, time) - statistics.Window.From);
        ranks.OnFirst(folder.StatisticsSummary, () => Disk.Replace(folder.StatisticsSummary, JsonText.Of(summary)));
    }

    /// <summary>A row for each place along the axes that are not periodic, x fastest.</summary>
    private static void WriteTable(Profiles profiles, Grid grid, string path, ICommunicator ranks)
    {
        Draft? draft = null;
        try
        {
            ranks.OnFirst(path, () => draft = new Draft(path));
            foreach (var piece in Pieces(profiles.Places))
            {
                var columns = Coordinates(grid, piece).Concat(profiles.ColumnsIn(piece)).ToList();
                ranks.OnFirst(path, () => draft!.Append(Rows(columns, withHeader: piece.Start == default)));
            }

            ranks.OnFirst(path, () => draft!.Publish());
        }
        finally
        {
            draft?.Dispose();
        }
    }

    private static IEnumerable<Box> Pieces(Box places)
    {
        var size = places.Size;
        int lines = Math.Clamp(RowsAtOnce / size.X, 1, size.Y);
        int planes = Math.Max(RowsAtOnce / size.X / size.Y, 1);
        return from z in Enumerable.Range(0, size.Z).Chunk(planes)
               from y in Enumerable.Range(0, size.Y).Chunk(lines)
               select places.With(1, y[0], y[^1] + 1).With(2, z[0], z[^1] + 1);
    }

    private static IEnumerable<(string Name, double[] Values)> Coordinates(Grid grid, Box piece)
    {
        var size = piece.Size;
        var places = Enumerable.Range(0, (int)size.Volume)
            .Select(i => piece.Start + new Index3(i % size.X, i / size.X % size.Y, i / size.X / size.Y));
        return from axis in Enumerable.Range(0, grid.Dimensions)
               where !grid[axis].IsPeriodic
               let centres = grid[axis].Centres()
               select ($"{"xyz"[axis]}", places.Select(place => centres[place[axis]]).ToArray());
    }

    private static string Rows(List<(string Name, double[] Values)> columns, bool withHeader)
    {
        var text = new StringBuilder();
        if (withHeader)
        {
            text.AppendJoin(',', columns.Select(column => column.Name)).Append('\n');
        }

        for (int row = 0; row < columns[0].Values.Length; row++)
        {
            text.AppendJoin(',', columns.Select(column => column.Values[row])).Append('\n');
        }

        return text.ToString();
    }

    private static JsonObject Summary(Profiles profiles, double averagingTime) => new()
    {
        ["averaging_time"] = averagingTime,
        ["walls"] = new JsonObject(
            profiles.Walls.Select(wall => KeyValuePair.Create(wall.Name, (JsonNode?)Summary(wall)))),
    };

    private static JsonObject Summary(WallStatistics wall) => new()
    {
        ["shear"] = JsonText.Number(wall.Shear),
        ["heat_flux"] = JsonText.Number(wall.HeatFlux),
        ["density"] = JsonText.Number(wall.Density),
        ["viscosity"] = JsonText.Number(wall.Viscosity),
        ["friction_velocity"] = JsonText.Number(wall.FrictionVelocity),
        ["friction_reynolds_number"] = JsonText.Number(wall.FrictionReynoldsNumber),
    };
}
