using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>Some moments to gather, and the statistics that follow from their means.</summary>
internal abstract class MomentSet(Grid grid)
{
    public abstract IEnumerable<Sampled> Moments { get; }

    protected IEnumerable<int> Axes => Enumerable.Range(0, grid.Dimensions);

    /// <summary>The axes along which means vary.</summary>
    protected IEnumerable<int> Bounded => Axes.Where(axis => !grid[axis].IsAveraged);

    /// <summary>The factors that stand for the components of the velocity.</summary>
    protected string[] V { get; } = [.. "uvw"[..grid.Dimensions].Select(name => $"{name}")];

    protected IEnumerable<(int I, int J)> Pairs => from i in Axes from j in Axes where i <= j select (i, j);

    /// <summary>Those of a problem that gathers statistics, in the order of their columns.</summary>
    public static IReadOnlyList<MomentSet> Of(Problem problem)
    {
        var grid = problem.Grid;
        var eddies = problem.Terms.OfType<EddyViscosity>().ToList();
        DiffusiveFluxes[] fluxes =
            [DiffusiveFluxes.Molecular(grid), .. eddies.Select(term => DiffusiveFluxes.Subgrid(grid, term))];
        double stirring = problem.Terms.OfType<RandomForcing>().Sum(term => term.Power);
        return
        [
            new FlowMoments(grid), .. fluxes, .. eddies.Select(term => new SubgridMoments(grid, term)),
            .. Constituent.Of(problem).Select(carried => new CarriedMoments(grid, carried)),
            .. problem.Statistics!.HasBudget ? [new TurbulenceBudget(grid, fluxes, stirring)] : (MomentSet[])[],
        ];
    }

    public abstract IEnumerable<Statistic> Columns(Means means);

    /// <summary>The places whose means the columns in a box need.</summary>
    public virtual Box Around(Box box) => box;

    /// <summary>
    /// A flux along x, y or z, from the moment that passes the faces of each axis. On a curved grid that has a face's
    /// area as a factor, which is the cell's volume times the gradient of the index.
    /// </summary>
    protected MeanField FluxAlong(int direction, Means means, Func<int, string> moment)
    {
        double Volume(CellShape cell) => Math.Abs(cell.SignedVolume) / (grid[2].IsCurved ? 1 : cell.AlongZ.Length);
        MeanField Part(int n) =>
            means.Between(moment(n)) * means.OfShapes(grid, cell => cell[n][direction] / Volume(cell));
        return grid[direction].IsCurved
            ? means.Total(Axes.Where(axis => grid[axis].IsCurved), Part)
            : means.Between(moment(direction));
    }

    /// <summary>The derivative of a mean along x, y or z, from its slopes along the axes.</summary>
    protected MeanField SlopeAlong(int direction, Means means, IEnumerable<MeanSlopes> slopes, MeanField field)
    {
        MeanField Part(MeanSlopes slope) => slope.Of(field, means.Box)
            * means.OfShapes(grid, cell => cell.Gradient(slope.Axis)[direction] / grid[slope.Axis].Cells);
        return grid[direction].IsCurved
            ? means.Total(slopes.Where(slope => grid[slope.Axis].IsCurved), Part)
            : slopes.Single(slope => slope.Axis == direction).Of(field, means.Box);
    }

    protected IEnumerable<Statistic> EachAxis(string name, string unit, Func<string, MeanField> value) =>
        V.Select((u, k) => new Statistic($"{name}_{"xyz"[k]}", unit, value(u)));
}

/// <summary>A column of the statistics.</summary>
/// <param name="Name">As in the files.</param>
/// <param name="Unit">As UDUNITS spells it.</param>
/// <param name="Field">Its values.</param>
internal sealed record Statistic(string Name, string Unit, MeanField Field)
{
    public double[] Values => Field.Values;
}
