namespace ClusterFlow.Decomposition;

/// <summary>A rank's part of a field. It moves one z-plane at a time, so that no second copy is ever whole.</summary>
internal interface ILocalField
{
    string Name { get; }

    /// <summary>The size of the field over all ranks.</summary>
    Index3 GlobalSize { get; }

    /// <summary>This rank's part, in global indices. It may be empty.</summary>
    Box Part { get; }

    /// <summary>Copies out a plane, x fastest. <paramref name="plane"/> counts from the start of the part.</summary>
    void Read(int plane, Span<double> values);

    /// <summary>Copies out a thin box, such as a slice, x fastest. It counts from the start of the part.</summary>
    void Read(Box cells, Span<double> values)
    {
        var (start, size) = (cells.Start, cells.Size);
        var plane = new double[Part.Size.X * Part.Size.Y];
        for (int z = 0; z < size.Z; z++)
        {
            Read(start.Z + z, plane);
            for (int y = 0; y < size.Y; y++)
            {
                var row = plane.AsSpan((start.Y + y) * Part.Size.X + start.X, size.X);
                row.CopyTo(values[((z * size.Y + y) * size.X)..]);
            }
        }
    }

    void Write(int plane, ReadOnlySpan<double> values);
}
