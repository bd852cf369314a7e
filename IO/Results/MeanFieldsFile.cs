using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Results;

/// <summary>Writes the statistics with the layout of a snapshot. Each rank writes the places that it keeps.</summary>
internal sealed class MeanFieldsFile(Grid grid, ICommunicator ranks)
{
    /// <summary>The attribute that tells this file from a snapshot.</summary>
    public const string AveragingTime = "averaging_time";

    /// <summary>Each place takes some hundred doubles while its columns are made.</summary>
    private const int PlacesAtOnce = 1 << 15;

    /// <summary>Collective.</summary>
    public void Write(string path, Profiles profiles, long step, double time, double averagingTime)
    {
        var layout = new FileLayout
        {
            Integers = { ["step"] = step },
            Reals = { ["time"] = time, [AveragingTime] = averagingTime },
        };
        var places = grid with { Axes = [.. grid.Axes.Select(axis => axis.IsAveraged ? Middle(axis) : axis)] };
        var group = new LabelledGroup(layout, null, LabelledGroup.CentresOf(places), time, grid.Mapping is not null);
        foreach (var column in profiles.Headings)
        {
            group.AddField(column.Name, column.Unit);
        }

        using var file = new FieldFile(path, layout, ranks);
        foreach (var position in PositionField.Of(places, profiles.Kept))
        {
            file.Write(position.Name, position);
        }

        var pieces = profiles.Kept.Pieces(PlacesAtOnce).ToList();
        long rounds = ranks.Max((long)pieces.Count);
        for (int round = 0; round < rounds; round++)
        {
            var piece = pieces.ElementAtOrDefault(round);
            foreach (var column in profiles.ColumnsIn(piece))
            {
                file.Write(column.Name, new Piece(column.Name, profiles.Places.Size, piece, column.Values));
            }
        }

        file.Verify();
        file.Publish();
    }

    private static Axis Middle(Axis axis) => new(1, axis.Min, axis.Max);

    private sealed record Piece(string Name, Index3 GlobalSize, Box Part, double[] Values) : ILocalField
    {
        public void Read(int plane, Span<double> values) =>
            Values.AsSpan(plane * Part.Size.X * Part.Size.Y, Part.Size.X * Part.Size.Y).CopyTo(values);

        public void Write(int plane, ReadOnlySpan<double> values) => throw new NotSupportedException("Means are read.");
    }
}
