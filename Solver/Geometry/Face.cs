namespace ClusterFlow.Solver.Geometry;

/// <summary>A side of the domain: the lower or the upper end of an axis.</summary>
internal readonly record struct Face(int Axis, bool IsMin)
{
    /// <summary>What stands for the unit normal in the formulas of a curved face.</summary>
    public static IReadOnlyList<Expr> Normal { get; } = [.. "xyz".Select(name => Expr.Variable($"<normal {name}>"))];

    /// <summary>Such as y_min, as in the names of columns.</summary>
    public string Name => $"{"xyz"[Axis]}_{(IsMin ? "min" : "max")}";

    /// <summary>The sign of the direction into the fluid.</summary>
    public int Inward => IsMin ? 1 : -1;
}
