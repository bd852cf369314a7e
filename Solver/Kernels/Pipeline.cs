namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// What to compute for every cell of a box. Its expressions may read neighbours through <see cref="Stencil"/>.
/// </summary>
/// <param name="Name">For logs and profiles.</param>
/// <param name="Stores">Each cell does all its reads before its stores; no other cell may read a target.</param>
/// <param name="Reductions">Each is made once, however often it is listed.</param>
internal sealed record Pipeline(
    string Name, IReadOnlyList<(Source Target, Expr Value)> Stores, params IReadOnlyList<Reduction> Reductions)
{
    /// <summary>Added over the cells, in a way that does not depend on how rows are shared out.</summary>
    public IReadOnlyList<Expr> Sums { get; } = ValuesOf(Reductions.Where(reduction => reduction.IsSum));

    /// <summary>Maximised over the cells.</summary>
    public IReadOnlyList<Expr> Maxima { get; } = ValuesOf(Reductions.Where(reduction => !reduction.IsSum));

    /// <summary>The stored values, then the sums, then the maxima.</summary>
    public IEnumerable<Expr> Results => Stores.Select(store => store.Value).Concat(Sums).Concat(Maxima);

    private static Expr[] ValuesOf(IEnumerable<Reduction> reductions) =>
        [.. reductions.Where(reduction => reduction.Constant is null).Select(reduction => reduction.Value).Distinct()];
}
