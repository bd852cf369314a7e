namespace ClusterFlow.Decomposition;

/// <summary>A grid split over ranks along y and z. Each rank holds whole x-lines.</summary>
internal sealed record Pencils(Index3 Cells, int AlongY, int AlongZ)
{
    public int Ranks => AlongY * AlongZ;

    /// <summary>The split with the least halo, or the requested one if it works.</summary>
    /// <exception cref="SetupException">Some pencil would be thinner than the halo.</exception>
    public static Pencils Choose(Index3 cells, Index3 halo, int ranks, (int AlongY, int AlongZ)? requested = null)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (cells[axis] < halo[axis])
            {
                throw new SetupException(
                    $"The grid has {cells[axis]} cells along {"xyz"[axis]}, which is thinner than this scheme's " +
                    $"halo of {halo[axis]}. Use more cells or a lower order.");
            }
        }

        string grid = $"{cells.X} x {cells.Y} x {cells.Z}";
        var most = (Y: cells.Y / Math.Max(halo.Y, 1), Z: cells.Z / Math.Max(halo.Z, 1));
        string limit = $"A pencil may not be thinner than the halo of {halo.X}, so at most {most.Y} ranks fit " +
            $"along y and {most.Z} along z; x is never split.";
        bool Fits(Pencils split) => split.AlongY <= most.Y && split.AlongZ <= most.Z;

        if (requested is var (alongY, alongZ))
        {
            var split = new Pencils(cells, alongY, alongZ);
            if (alongY < 1 || alongZ < 1 || (long)alongY * alongZ != ranks)
            {
                throw new SetupException(
                    $"--pencils {split} makes {(long)alongY * alongZ} pencils, but the number of ranks is {ranks}.");
            }

            return Fits(split) ? split : throw new SetupException($"--pencils {split} does not fit {grid}. {limit}");
        }

        // Ties go to y, where a CPU overlaps the exchange with whole tiles.
        return Enumerable.Range(1, ranks).Reverse()
            .Where(y => ranks % y == 0)
            .Select(y => new Pencils(cells, y, ranks / y))
            .Where(Fits)
            .MinBy(split => (long)(split.AlongY - 1) * cells.Z + (long)(split.AlongZ - 1) * cells.Y)
            ?? throw new SetupException(
                $"A grid of {grid} cells cannot be split over {ranks} ranks. {limit} {Nearest(ranks, most)}");
    }

    /// <summary>How many pencils lie along an axis.</summary>
    public int Along(int axis) => new Index3(1, AlongY, AlongZ)[axis];

    public Index3 PositionOf(int rank) => new(0, rank % AlongY, rank / AlongY);

    public int RankAt(Index3 position) => position.Z * AlongY + position.Y;

    /// <summary>The cells of a rank, in global indices.</summary>
    public Box BoxOf(int rank) =>
        new Box(default, Cells).Piece(1, PositionOf(rank).Y, AlongY).Piece(2, PositionOf(rank).Z, AlongZ);

    public override string ToString() => $"{AlongY}x{AlongZ}";

    /// <summary>The rank counts on either side of one that is no product of counts that fit along y and z.</summary>
    private static string Nearest(int ranks, (int Y, int Z) most)
    {
        var alongY = Enumerable.Range(1, most.Y).ToList();
        long fewer = alongY.Max(y => (long)y * Math.Min(ranks / y, most.Z));
        long? more = alongY.Where(y => ranks / y < most.Z).Min(y => (long?)y * (ranks / y + 1));
        return more is null ? $"The most that work are {fewer}." : $"The nearest that work are {fewer} and {more}.";
    }
}
