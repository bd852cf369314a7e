namespace ClusterFlow.Decomposition;

/// <summary>Arrays with a value for each cell of a box, x fastest.</summary>
internal static class BoxValues
{
    extension(Box box)
    {
        /// <summary>The length of such an array.</summary>
        public int Count => box.IsEmpty ? 0 : checked((int)box.Size.Volume);

        /// <summary>In the order of such an array.</summary>
        public IEnumerable<Index3> Cells => Enumerable.Range(0, box.Count).Select(
            i => box.Start + new Index3(i % box.Size.X, i / box.Size.X % box.Size.Y, i / box.Size.X / box.Size.Y));

        public Box Overlap(Box other) => new(Index3.Max(box.Start, other.Start), Index3.Min(box.End, other.End));

        public long OffsetOf(Index3 cell) => cell.X - box.Start.X
            + box.Size.X * (cell.Y - box.Start.Y + (long)box.Size.Y * (cell.Z - box.Start.Z));

        /// <summary>Copies its cells between the arrays of two boxes that both contain it.</summary>
        public void Copy(double[] source, Box from, double[] target, Box to)
        {
            foreach (var row in box.With(0, box.Start.X, Math.Min(box.Start.X + 1, box.End.X)).Cells)
            {
                Array.Copy(source, from.OffsetOf(row), target, to.OffsetOf(row), box.Size.X);
            }
        }

        /// <summary>Its values, from the array of a box that contains it.</summary>
        public double[] CutFrom(double[] values, Box whole)
        {
            var cut = new double[box.Count];
            box.Copy(values, whole, cut, box);
            return cut;
        }

        /// <summary>Pieces of at most so many cells, whose arrays joined in order are its own.</summary>
        public IEnumerable<Box> Pieces(int most) => box.IsEmpty ? [] :
            from z in Runs(box, 2, most / box.Size.X / box.Size.Y)
            from y in Runs(z, 1, most / box.Size.X)
            from x in Runs(y, 0, most)
            select x;

        /// <summary>Pieces of about so many cells that are whole along an axis.</summary>
        public IEnumerable<Box> Bundles(int axis, int cells) => box.With(axis, 0, 1).Pieces(cells / box.Size[axis])
            .Select(piece => piece.With(axis, box.Start[axis], box.End[axis]));

        /// <summary>The cells of each line along an axis.</summary>
        public IEnumerable<Index3[]> Lines(int axis) => box.IsEmpty ? [] : box.With(axis, 0, 1).Cells.Select(
            first => Enumerable.Range(box.Start[axis], box.Size[axis]).Select(i => first.With(axis, i)).ToArray());
    }

    private static IEnumerable<Box> Runs(Box box, int axis, int length) => Enumerable
        .Range(box.Start[axis], box.Size[axis])
        .Chunk(Math.Max(length, 1))
        .Select(run => box.With(axis, run[0], run[^1] + 1));
}
