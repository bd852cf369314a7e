using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Hdf5;

/// <summary>What an HDF5 file will hold. A name may lie in a group: "group/name".</summary>
internal sealed class FileLayout
{
    /// <summary>The attribute by which HDF5 ties a dataset to its dimension scales.</summary>
    public const string ScalesAttribute = "DIMENSION_LIST";

    /// <summary>
    /// The size of every text, with its closing zero. HDF5 demands this of the text that marks a dimension scale, and
    /// PureHDF has one size for all.
    /// </summary>
    public const int TextBytes = 16;

    /// <summary>Attributes of the root, the same on all ranks.</summary>
    public Dictionary<string, long> Integers { get; } = [];

    /// <summary>Attributes of the root, the same on all ranks.</summary>
    public Dictionary<string, double> Reals { get; } = [];

    /// <summary>
    /// Small datasets of doubles or bytes. Their lengths are the same on all ranks; rank 0's values count.
    /// </summary>
    public Dictionary<string, Array> Arrays { get; } = [];

    /// <summary>The global sizes of the datasets that the ranks write together.</summary>
    public Dictionary<string, Index3> Fields { get; } = [];

    /// <summary>Datasets of one value and no axis.</summary>
    public Dictionary<string, double> Scalars { get; } = [];

    /// <summary>Attributes of datasets, in ASCII.</summary>
    public List<(string Dataset, string Name, string Text)> Texts { get; } = [];

    /// <summary>For a field, the arrays that are its dimension scales, the slowest axis first.</summary>
    public Dictionary<string, string[]> Scales { get; } = [];

    public bool SinglePrecision { get; init; }

    /// <summary>The size of the file, with a generous allowance for HDF5's own records.</summary>
    public long Bytes => Fields.Values.Sum(size => size.Volume) * (SinglePrecision ? sizeof(float) : sizeof(double))
        + Arrays.Values.Sum(array => (long)Buffer.ByteLength(array))
        + 2048L * (Fields.Count + Arrays.Count + Scalars.Count + 4);

    /// <summary>HDF5 lists the slowest axis first.</summary>
    public static ulong[] Shape(Index3 size) => [(ulong)size.Z, (ulong)size.Y, (ulong)size.X];
}
