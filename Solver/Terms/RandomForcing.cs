using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Stirs a periodic box at a given power, and takes as much heat evenly from all of its mass, so that the total energy
/// stays as it is. The cooling is this term's source. The force acts between steps, where its work can be exact.
/// </summary>
/// <param name="Power">In W/kg.</param>
/// <param name="Pattern">The force, but for its size.</param>
internal sealed record RandomForcing(double Power, ForcingPattern Pattern) : Term
{
    /// <summary>A band with more is no longer of large scales, and costs many times what the flow does.</summary>
    private const int MostWaves = 2000;

    /// <summary>The default band, in units of the box's smallest wavenumber.</summary>
    private const double UsualLargest = 2.5;

    public override bool MayDrainEntropy => true;

    public static RandomForcing? Read(TermInput input)
    {
        var (section, grid) = (input.Case["sources"]["forcing"], input.Grid);
        if (!section.WithKeys("power", "wavenumbers", "dilatational_share", "seed").IsPresent)
        {
            return null;
        }

        if (!grid.IsPeriodic || grid.Axes.Any(axis => axis.IsCurved || axis.Stretching is not null))
        {
            throw section.Fault(
                "Forcing needs a box whose axes are all periodic, straight and even. Drive any other flow with " +
                "sources.body_force or sources.bulk_mass_flux.");
        }

        double power = section["power"].Positive();
        var waves = ReadWaves(section["wavenumbers"], grid);
        double share = ReadShare(section["dilatational_share"], grid);
        return new(power, new ForcingPattern(grid, waves, share, power, section["seed"].Seed()));
    }

    /// <summary>Per unit volume of this cell, in the mean over the box.</summary>
    public Expr Work(DiscreteFlow flow) => Power * flow.Cell.StoredState.Density;

    public override Amounts Source(DiscreteFlow flow) => Amounts.Of(Field.Energy, -Work(flow));

    /// <summary>In a step, cooling must change the temperature little, and the pattern must hardly change.</summary>
    public override Rates Rates(DiscreteFlow flow) => new()
    {
        SourcePace = Max(
            Work(flow) * flow.Cell.InverseHeatCapacity / flow.Cell.StoredState.Temperature, 1 / Pattern.Lifetime),
    };

    public override IEnumerable<Column> Columns(DiscreteFlow flow) =>
        [Column.Integral("forcing_power", flow.Mesh, Work(flow))];

    private static double ReadShare(ISetting setting, Grid grid)
    {
        double least = grid.Dimensions == 1 ? 1 : 0;
        double share = setting.IsPresent ? setting.Number() : least;
        return share >= least && share <= 1 ? share : throw setting.Fault(grid.Dimensions == 1
            ? "In one dimension every force is dilatational, so this can only be 1."
            : $"This must be between 0 and 1, but is {share}.");
    }

    private static List<Index3> ReadWaves(ISetting setting, Grid grid)
    {
        const string Band = "the least and the largest wavenumber in rad/m, as in [1, 2.5]";
        double unit = 2 * Math.PI / grid.Axes.Max(axis => axis.Length);
        double[] band = setting.IsPresent
            ? [.. setting.Items(Band).Select(item => item.Number())]
            : [unit, UsualLargest * unit];
        if (band is not [>= 0 and var least, var largest] || largest < least)
        {
            throw setting.Expected(Band);
        }

        var waves = ForcingPattern.WavesIn(grid, least, largest).Take(MostWaves + 1).ToList();
        return waves.Count switch
        {
            0 => throw setting.Fault(
                $"The grid resolves no wave between {least:G4} and {largest:G4} rad/m. The longest in this box has " +
                $"2π/{2 * Math.PI / unit:G4} m = {unit:G4} rad/m."),
            > MostWaves => throw setting.Fault(
                $"This band has more than {MostWaves} waves. Force large scales only: the longest wave in this box " +
                $"has {unit:G4} rad/m."),
            _ => waves,
        };
    }
}
