namespace ClusterFlow.Solver.Kernels;

/// <summary>The kinds of memory that a kernel is given.</summary>
internal enum SourceKind
{
    /// <summary>A double for each cell.</summary>
    Array,

    /// <summary>A float for each cell.</summary>
    SingleArray,

    /// <summary>A double for each position along one axis.</summary>
    Table,

    /// <summary>One double for the launch.</summary>
    Parameter,

    /// <summary>A table with a double for each cell, laid out as an array.</summary>
    Volume,

    /// <summary>A table with a double for each cell of the xy-plane, laid out as an array's first plane.</summary>
    Plane,
}

/// <summary>The payload of <see cref="Op.Load"/>.</summary>
/// <param name="Kind">What is read.</param>
/// <param name="Index">Which array, table or parameter of the <see cref="Bindings"/>.</param>
/// <param name="Axis">The axis of a table.</param>
/// <param name="Offset">From the current cell.</param>
internal sealed record Source(SourceKind Kind, int Index, int Axis = 0, Index3 Offset = default)
{
    public Expr Value => Expr.Node(Op.Load, [], payload: this);

    /// <summary>Whether it is one of <see cref="Bindings.Tables"/>, which no kernel writes.</summary>
    public bool IsTable => Kind is SourceKind.Table or SourceKind.Plane or SourceKind.Volume;

    public Source Shifted(Index3 by) => Kind switch
    {
        SourceKind.Parameter => this,
        SourceKind.Table => this with { Offset = Offset + Index3.Along(Axis, by[Axis]) },
        SourceKind.Plane => this with { Offset = Offset + by.With(2, 0) },
        _ => this with { Offset = Offset + by },
    };

    public override string ToString() => $"{Kind} {Index} {Axis} {Offset}";
}
