namespace ClusterFlow.IO.Meshes;

/// <summary>The content of a Plot3D file, in units of one number if it is text, and else of one byte.</summary>
internal abstract class Plot3DNumbers
{
    /// <summary>What messages call the units.</summary>
    public abstract string Units { get; }

    public abstract long Length { get; }

    public abstract int IntegerSize { get; }

    /// <summary>The sizes that a coordinate may have.</summary>
    public abstract IReadOnlyList<int> RealSizes { get; }

    /// <summary>How many integers the first lines or records hold, as far as the file shows that.</summary>
    public abstract IReadOnlyList<long> Heading { get; }

    /// <summary>Null if there is none at this place.</summary>
    public abstract int? Integer(long at);

    public abstract double Real(long at, int size);
}
