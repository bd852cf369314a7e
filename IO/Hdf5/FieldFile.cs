using System.Numerics;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// Writes distributed fields to one HDF5 file, a slab at a time. The file gets its name only after every rank has read
/// back what it wrote, since MPI-IO may report success on a full disk. All methods are collective.
/// </summary>
internal sealed class FieldFile : IDisposable
{
    private readonly List<(string Name, Box Part, long Checksum)> written = [];
    private readonly string path;
    private readonly FileLayout layout;
    private readonly ICommunicator ranks;
    private readonly IHdf5Writer writer;
    private Array? buffer;

    public FieldFile(string path, FileLayout layout, ICommunicator ranks)
    {
        this.path = path;
        this.layout = layout;
        this.ranks = ranks;
        ranks.OnFirst(path, Reserve);
        writer = ranks is MpiCommunicator mpi
            ? new ParallelWriter(Draft, layout, mpi)
            : new SerialWriter(Draft, layout);
    }

    /// <summary>Where the file lies until it is published.</summary>
    public string Draft => Disk.DraftOf(path);

    /// <exception cref="SetupException">These ranks need a library that is missing.</exception>
    public static void CheckLibraries(ICommunicator ranks)
    {
        if (ranks is MpiCommunicator mpi)
        {
            ranks.SetUp(() => Hdf5Library.For(mpi.Library));
        }
    }

    public void Write(string dataset, ILocalField field)
    {
        long checksum = layout.SinglePrecision ? Write<float>(dataset, field) : Write<double>(dataset, field);
        written.Add((dataset, field.Part, checksum));
    }

    /// <summary>Closes the draft and reads it back.</summary>
    public void Verify()
    {
        writer.Close();
        ranks.Barrier();
        ranks.OnAll(path, () =>
        {
            if (!ReadsBack())
            {
                throw new IOException("it does not read back as it was written. Is the disk or the quota full?");
            }
        });
    }

    public void Publish() => ranks.OnFirst(path, () => Disk.Publish(path));

    public void Dispose()
    {
        try
        {
            writer.Dispose();
        }
        finally
        {
            if (ranks.Rank == 0)
            {
                File.Delete(Draft);
            }
        }
    }

    /// <summary>Finds a lack of room now, while the ranks can still agree on it and end in good order.</summary>
    private void Reserve()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.OpenHandle(Draft, FileMode.Create, FileAccess.Write, preallocationSize: layout.Bytes).Dispose();
        File.Delete(Draft);
    }

    private long Write<T>(string dataset, ILocalField field)
        where T : unmanaged, INumberBase<T>
    {
        var slabs = new Slabs(field.Part);
        var values = Buffer<T>(slabs.MostValues);
        var plane = new double[slabs.Plane];
        long checksum = 0;
        long rounds = ranks.Max((long)slabs.Count);
        for (int round = 0; round < rounds; round++)
        {
            var slab = slabs[round];
            for (int z = slab.Start.Z; z < slab.End.Z; z++)
            {
                field.Read(z - field.Part.Start.Z, plane);
                Convert(plane, values.AsSpan((z - slab.Start.Z) * plane.Length));
            }

            checksum += FieldChecksum.Of<T>(values, slab, field.GlobalSize);
            writer.Write(dataset, slab, values);
        }

        return checksum;
    }

    private static void Convert<T>(double[] plane, Span<T> values)
        where T : INumberBase<T>
    {
        for (int i = 0; i < plane.Length; i++)
        {
            values[i] = T.CreateTruncating(plane[i]);
        }
    }

    private bool ReadsBack()
    {
        try
        {
            using var reader = new Hdf5Reader(Draft);
            return (ranks.Rank != 0 || HasHeader(reader)) && written.All(field => field.Checksum ==
                (layout.SinglePrecision
                    ? Checksum<float>(reader, field.Name, field.Part)
                    : Checksum<double>(reader, field.Name, field.Part)));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The reader throws all kinds of exception at a broken file.
            return false;
        }
    }

    private bool HasHeader(Hdf5Reader reader) =>
        layout.Integers.All(attribute => reader.Integer(attribute.Key) == attribute.Value)
        && layout.Reals.All(attribute => reader.Real(attribute.Key).Equals(attribute.Value))
        && layout.Arrays.All(array => array.Value is byte[] bytes
            ? reader.Array<byte>(array.Key).SequenceEqual(bytes)
            : reader.Array<double>(array.Key).SequenceEqual((double[])array.Value))
        && layout.Scalars.All(scalar => reader.Array<double>(scalar.Key).SequenceEqual([scalar.Value]))
        && layout.Texts.All(label => reader.Text(label.Dataset, label.Name) == label.Text)
        && layout.Scales.All(field => reader.CountScales(field.Key) == field.Value.Length);

    private long Checksum<T>(Hdf5Reader reader, string dataset, Box part)
        where T : unmanaged
    {
        var slabs = new Slabs(part);
        var values = Buffer<T>(slabs.MostValues);
        long checksum = 0;
        foreach (var slab in slabs.All())
        {
            reader.Read(dataset, slab, values);
            checksum += FieldChecksum.Of<T>(values, slab, layout.Fields[dataset]);
        }

        return checksum;
    }

    private T[] Buffer<T>(int length) =>
        (T[])(buffer is T[] && buffer.Length >= length ? buffer : buffer = new T[length]);
}
