namespace ClusterFlow.Solver.Kernels;

/// <summary>One number from all cells. It is also the handle by which that number is read after a sweep.</summary>
/// <param name="Value">In one cell.</param>
/// <param name="IsSum">Whether the values are added; if not, the largest is taken.</param>
internal sealed record Reduction(Expr Value, bool IsSum)
{
    public static Reduction Total(Expr value) => new(value, IsSum: true);

    /// <summary>A NaN wins.</summary>
    public static Reduction Largest(Expr value) => new(value, IsSum: false);

    /// <summary>The result, if it is known without a sweep.</summary>
    public double? Constant => IsSum && Value.Value != 0 ? null : Value.Value;
}

/// <summary>The results of a sweep's reductions, over all ranks.</summary>
internal interface IReductions
{
    double this[Reduction reduction] { get; }
}
