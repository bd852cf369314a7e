namespace ClusterFlow.Solver.Geometry;

/// <summary>What the geometry must know of an end of an axis that is not periodic.</summary>
internal abstract record End
{
    /// <summary>Which cells the halo behind it copies.</summary>
    public abstract EdgeRule Halo { get; }

    /// <summary>Whether the mirror image is the true flow, so that wide stencils stay accurate across it.</summary>
    public virtual bool IsSymmetryPlane => false;
}
