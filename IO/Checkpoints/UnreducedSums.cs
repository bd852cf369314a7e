using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;

namespace ClusterFlow.IO.Checkpoints;

/// <summary>Loads statistics of format 1, which kept the sums of each x-line apart along a periodic y or z.</summary>
internal static class UnreducedSums
{
    /// <summary>
    /// Fills this rank's part with the lines' totals, and returns its share of the stored field's checksum. One rank
    /// adds all the lines of a place, in order, so the result does not depend on the decomposition.
    /// </summary>
    public static long Load(Hdf5Reader file, ILocalField field)
    {
        var (stored, part) = (file.SizeOf(field.Name), field.Part);
        if (part.IsEmpty)
        {
            return 0;
        }

        var lines = Enumerable.Range(1, 2).Where(axis => stored[axis] != field.GlobalSize[axis])
            .Aggregate(part, (box, axis) => box.With(axis, 0, stored[axis]));
        var (slabs, size) = (new Slabs(lines), part.Size);
        var values = new double[slabs.MostValues];
        var (sums, lost) = (new double[size.Volume], new double[size.Volume]);
        long checksum = 0;
        foreach (var slab in slabs.All())
        {
            file.Read(field.Name, slab, values);
            checksum += FieldChecksum.Of<double>(values, slab, stored);
            for (int i = 0; i < slab.Size.Volume; i++)
            {
                var (y, z) = (i % slabs.Plane / size.X, slab.Start.Z - lines.Start.Z + i / slabs.Plane);
                int place = i % size.X + size.X * (y % size.Y + size.Y * (z % size.Z));

                // Kahan's summation, since a variance is a small difference between such sums.
                double term = values[i] - lost[place];
                double sum = sums[place] + term;
                (lost[place], sums[place]) = (sum - sums[place] - term, sum);
            }
        }

        for (int z = 0; z < size.Z; z++)
        {
            field.Write(z, sums.AsSpan(z * size.X * size.Y, size.X * size.Y));
        }

        return checksum;
    }
}
