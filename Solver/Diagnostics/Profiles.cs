using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Statistics over time and the straight periodic axes, along all other axes. They are fetched from the ranks
/// as they are asked for, so every rank must make the same calls, but each with a box of its own or an empty one.
/// </summary>
/// <param name="problem">That asks for statistics.</param>
/// <param name="kept">The places whose sums this rank keeps.</param>
/// <param name="meansIn">Gives the means in a box of places.</param>
internal sealed class Profiles(Problem problem, Box kept, Func<Box, Means> meansIn)
{
    private readonly IReadOnlyList<MomentSet> sets = MomentSet.Of(problem);

    /// <summary>The grid's cells, with 1 along each averaged axis.</summary>
    public Box Places { get; } = PeriodicSum.PlacesOf(problem.Grid, new Box(default, problem.Grid.Cells));

    public Box Kept => kept;

    /// <summary>Each with a value for every place, x fastest.</summary>
    public IReadOnlyList<Statistic> Columns => ColumnsIn(Places);

    /// <summary>The names and units of the columns, with no values.</summary>
    public IReadOnlyList<Statistic> Headings => HeadingsOf(problem);

    /// <summary>The means over each no-slip wall. Only the rank that keeps the first place gets their values.</summary>
    public IReadOnlyList<WallStatistics> Walls =>
    [
        .. from end in problem.Grid.Ends<Boundary>()
           where end.End.IsNoSlip
           select new WallMeans(problem, end.Face).Overall(
               box => meansIn(kept is { IsEmpty: false, Start: (0, 0, 0) } ? box : default)),
    ];

    public static IReadOnlyList<Statistic> HeadingsOf(Problem problem) =>
        [.. MomentSet.Of(problem).SelectMany(set => set.Columns(Means.Nowhere))];

    public Means MeansIn(Box box) => meansIn(box);

    /// <summary>Each with a value for every place of a box, x fastest.</summary>
    public IReadOnlyList<Statistic> ColumnsIn(Box box)
    {
        var means = meansIn(sets.Aggregate(box, (wider, set) => wider.Union(set.Around(box))));
        return [.. sets.SelectMany(set => set.Columns(means))
            .Select(column => column with { Field = new(box.CutFrom(column.Values, means.Box)) })];
    }
}
