using System.Globalization;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Hdf5;

[Parallelizable(ParallelScope.All)]
internal sealed class FieldFileTests
{
    /// <summary>On two ranks split along z, one has two slabs and the other has three.</summary>
    private static readonly Index3 Size = new(701, 503, 9);

    [Test]
    public void AFieldOfSeveralSlabsIsWrittenAndRead([Values(null, MpiKind.OpenMpi, MpiKind.Mpich)] MpiKind? mpi)
    {
        using var folder = new TempFolder();
        Executable.Under(mpi, 2).RunOnRanks(WriteAndRead, folder["a.h5"]);
        string found = Python.Run(
            """
            import h5py, numpy, sys
            with h5py.File(sys.argv[1]) as file:
                print(numpy.array_equal(file["index"], numpy.arange(9 * 503 * 701).reshape(9, 503, 701)))
            """,
            folder["a.h5"]);
        Assert.That(found.Trim(), Is.EqualTo("True"));
    }

    [Test]
    public void AFileThatDoesNotReadBackIsNotPublished()
    {
        using var folder = new TempFolder();
        using var ranks = new SingleProcess();
        using (var file = new FieldFile(folder["a.h5"], new FileLayout { Fields = { ["index"] = Size } }, ranks))
        {
            file.Write("index", new IndexField(new Box(default, Size)));

            // A file system that loses a block and says nothing.
            ChildProcess.Run("dd", "if=/dev/zero", $"of={file.Draft}", "seek=100", "count=1", "conv=notrunc").Expect(0);
            Assert.That(file.Verify, Throws.TypeOf<OutputException>().With.Message.Contains("does not read back"));
        }

        Assert.That(Directory.GetFiles(folder.Path), Is.Empty);
    }

    /// <summary>Open MPI's default layer is OMPIO, and its other one ROMIO.</summary>
    [TestCase(null, null)]
    [TestCase(MpiKind.OpenMpi, null)]
    [TestCase(MpiKind.OpenMpi, "^ompio")]
    [TestCase(MpiKind.Mpich, null)]
    public void ADiskThatFillsDuringAWriteEndsAllRanks(MpiKind? mpi, string? layer)
    {
        using var folder = new TempFolder();
        var launch = layer is null ? Executable.Under(mpi, 2) : Executable.Under(mpi, 2).With("OMPI_MCA_io", layer);
        var outcome = launch.OnSmallDisk(folder, "size=32m").TryOnRanks(WriteWhileFilling, "disk");
        Assert.That(outcome.Status, Is.EqualTo(1), outcome.Error);
        Assert.That(outcome.Error, Does.Match("(IO|Output)Exception: .*(No space left|quota full)"));
        Assert.That(folder["saved/a.h5"], Does.Not.Exist);
    }

    /// <summary>Here Open MPI 4.1's OMPIO may report success, so that only reading back finds the loss.</summary>
    [Test]
    public void ADiskThatFillsUnderInterleavedPencilsEndsAllRanks([Values] MpiKind mpi)
    {
        using var folder = new TempFolder();
        var outcome = Executable.Under(mpi, 4).OnSmallDisk(folder, "size=1m").TryOnRanks(WriteRowsWhileFilling, "disk");
        Assert.That(outcome.Status, Is.EqualTo(1), outcome.Error);
        Assert.That(outcome.Error, Does.Match("(IO|Output)Exception: .*quota full"));
        Assert.That(folder["saved/a.h5"], Does.Not.Exist);
    }

    [Test]
    public void EachOfOpenMpisLayersTakesALongPathWithAColon([Values("ompio", "^ompio")] string layer)
    {
        using var folder = new TempFolder();
        string path = folder[$"{new string('a', 200)}/12:30 {new string('b', 100)}/a.h5"];
        Executable.Under(MpiKind.OpenMpi, 2).With("OMPI_MCA_io", layer).RunOnRanks(WriteOneNumber, path);
        Assert.That(Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories), Is.EqualTo(new[] { path }));
    }

    [Test]
    public void AnMpiWithoutAnIOLayerIsNotTakenForAFullDisk()
    {
        using var trial = new Trial(Trial.Lopsided);
        var launch = Executable.Under(MpiKind.OpenMpi, 2).With("OMPI_MCA_io", "^ompio,romio321,romio341");
        var outcome = trial.Run(launch, "run").Expect(1);
        Assert.That(outcome.Error, Does.Match("MPI-IO cannot create .*MPI_File_open.*OMPI_MCA_io"));
        Assert.That(outcome.Error, Does.Not.Contain("full"));
    }

    [Test]
    public void RowsAreWrittenAndReadManyAtATime()
    {
        using var folder = new TempFolder();
        using var ranks = new SingleProcess();
        int rows = Size.Y * Size.Z;
        long before = SystemCalls();
        WriteAndRead(ranks, folder["a.h5"]);
        Assert.That(SystemCalls() - before, Is.LessThan(rows / 10));

        // A pencil's rows are broken at each plane, and those of other pencils must not be read with them.
        var pencil = new IndexField(new Pencils(Size, 8, 1).BoxOf(3));
        using var reader = new Hdf5Reader(folder["a.h5"]);
        (before, long bytesBefore) = (SystemCalls(), ThreadCounter("rchar"));
        reader.Load(pencil);
        Assert.That(SystemCalls() - before, Is.LessThan(pencil.Part.Size.Y * Size.Z / 10));
        Assert.That(ThreadCounter("rchar") - bytesBefore, Is.EqualTo(8 * pencil.Part.Size.Volume).Within(5).Percent);
        Assert.That(pencil.RightPlanes, Has.Count.EqualTo(Size.Z));
    }

    private static long SystemCalls() => ThreadCounter("syscr") + ThreadCounter("syscw");

    private static long ThreadCounter(string name)
    {
        const string Counters = "/proc/thread-self/io";
        Assume.That(Counters, Does.Exist, "This system does not count a thread's reads and writes.");
        string line = File.ReadLines(Counters).First(line => line.StartsWith(name, StringComparison.Ordinal));
        return long.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture);
    }

    private static void WriteOneNumber(ICommunicator ranks, string path)
    {
        using var file = new FieldFile(path, new FileLayout { Scalars = { ["time"] = 0.25 } }, ranks);
        file.Verify();
        file.Publish();
    }

    private static void WriteWhileFilling(ICommunicator ranks, string disk)
    {
        using var file = new FieldFile($"{disk}/a.h5", new FileLayout { Fields = { ["index"] = Size } }, ranks);
        ranks.OnFirst(disk, () => File.WriteAllBytes($"{disk}/other", new byte[12 << 20]));
        file.Write("index", new IndexField(new Pencils(Size, 1, ranks.Size).BoxOf(ranks.Rank)));
        file.Verify();
        file.Publish();
    }

    private static void WriteRowsWhileFilling(ICommunicator ranks, string disk)
    {
        var size = new Index3(Size.X, 16, Size.Z);
        using var file = new FieldFile($"{disk}/a.h5", new FileLayout { Fields = { ["index"] = size } }, ranks);
        ranks.OnFirst(disk, () => File.WriteAllBytes($"{disk}/other", new byte[800 << 10]));
        file.Write("index", new IndexField(new Pencils(size, ranks.Size, 1).BoxOf(ranks.Rank)) { GlobalSize = size });
        file.Verify();
        file.Publish();
    }

    private static void WriteAndRead(ICommunicator ranks, string path)
    {
        var written = new IndexField(new Pencils(Size, 1, ranks.Size).BoxOf(ranks.Rank));
        using (var file = new FieldFile(path, new FileLayout { Fields = { ["index"] = Size } }, ranks))
        {
            file.Write("index", written);
            file.Verify();
            file.Publish();
        }

        var read = new IndexField(new Pencils(Size, ranks.Size, 1).BoxOf(ranks.Rank));
        using var reader = new Hdf5Reader(path);
        reader.Load(read);
        Assert.That(read.RightPlanes, Is.EqualTo(Enumerable.Range(0, Size.Z)));
        Assert.That(FieldChecksum.Of(read, ranks), Is.EqualTo(FieldChecksum.Of(written, ranks)));
    }

    /// <summary>Each cell holds its own number.</summary>
    private sealed record IndexField(Box Part) : ILocalField
    {
        public string Name => "index";

        public Index3 GlobalSize { get; init; } = Size;

        public List<int> RightPlanes { get; } = [];

        public void Read(int plane, Span<double> values)
        {
            for (int i = 0; i < Size.X * Part.Size.Y; i++)
            {
                values[i] = ((Part.Start.Z + plane) * Size.Y + Part.Start.Y) * Size.X + i;
            }
        }

        public void Write(int plane, ReadOnlySpan<double> values)
        {
            var expected = new double[values.Length];
            Read(plane, expected);
            RightPlanes.AddRange(values.SequenceEqual(expected) ? [plane] : []);
        }
    }
}
