using System.Text.RegularExpressions;
using ClusterFlow.IO.Reports.Drawing;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>Over time: extrema, the columns that tell of a run's health, and those that only some have.</summary>
internal sealed partial class Monitors(Overlay overlay)
{
    /// <summary>The share of a run's rows whose forces are left out: a sudden start dwarfs all later ones.</summary>
    private const double Start = 0.02;

    private static readonly string[] Ends = ["x_min", "x_max", "y_min", "y_max", "z_min", "z_max"];

    private readonly Units units = overlay.Units;

    private IEnumerable<string> Names => overlay.Runs.SelectMany(run => run.Diagnostics.Names).Distinct();

    /// <summary>The quantities with a least and a largest value: the state, scalars and mass fractions.</summary>
    private IEnumerable<string> Ranged =>
        Names.Select(name => Least().Match(name)).Where(match => match.Success).Select(match => match.Groups[1].Value);

    public IEnumerable<Figure> Extrema() => Ranged.Select(quantity => Together(
        $"extrema-{Overlay.Slug(quantity)}",
        $"{Overlay.Words(quantity)}: the largest and the least of any cell.",
        units.Field(quantity),
        [($"{quantity}_max", "max"), ($"{quantity}_min", "min")]));

    /// <summary>A chart for each direction, with the walls that bear a force along it.</summary>
    public IEnumerable<Figure> WallForces() => "xyz".Select(direction => Together(
        $"wall-force-{direction}",
        $"Force of pressure and friction on each wall along {direction}, without the first {100 * Start}%.",
        units.Force(direction),
        [.. Ends.Select(end => ($"wall_force_{end}_{direction}", end.Replace('_', ' ')))],
        Start));

    public IEnumerable<Figure> Others()
    {
        string per = units.PerAbsentLength;
        (string Column, string Words, Label Title)[] monitors =
        [
            ("cfl", "CFL number", "CFL"),
            ("mach_max", "Largest Mach number", "Ma_{max}"),
            ("switched_fraction", "Share of the cells with a switched flux", "Share of cells"),
            ("shock_entropy_production", "Entropy produced by shock capturing", $"d*S*/d*t* [W/K{per}]"),
            ("unstable_cells", "Cells inside the spinodal", "Cells"),
            ("floored_cells", "Cells at the temperature's floor", "Cells"),
            ("energy_defect", "Energy that the treatment of interfaces has added", $"Δ*E* [J{per}]"),
            ("bulk_force", "Force that holds the mass flux", "*f* [N/m^{3}]"),
            ("source_power", "Work and heat of the sources", $"*P* [W{per}]"),
            ("forcing_power", "Work of the random force", $"*P* [W{per}]"),
            ("subgrid_dissipation", "Dissipation by the subgrid model", $"*ε*_{{sgs}} [W{per}]"),
            ("sponge_mass_flow", "Mass flow in from the sponges", $"d*M*/d*t* [kg/s{per}]"),
            .. Ends.Select(end =>
                ($"wall_heat_{end}", $"Heat in from the wall at {end.Replace('_', ' ')}", (Label)$"*Q* [W{per}]")),
            .. Ends.Select(end =>
                ($"mass_flow_{end}", $"Mass flow in at {end.Replace('_', ' ')}", (Label)$"d*M*/d*t* [kg/s{per}]")),
            .. Ranged.SelectMany(Integrals),
        ];
        return monitors.Where(monitor => overlay.IsEverNonzero(monitor.Column)).Select(monitor => overlay.OverTime(
            Overlay.Slug(monitor.Column), $"{monitor.Words}.", Unit.Plain(monitor.Title), log => log[monitor.Column]));
    }

    /// <summary>Not the columns of an end, such as wall_heat_y_min.</summary>
    [GeneratedRegex("^(?!(?:wall_heat|.*_flow)_[xyz]_min$)(.+)_min$")]
    private static partial Regex Least();

    /// <summary>Those of a scalar, or the mass of a species.</summary>
    private (string Column, string Words, Label Title)[] Integrals(string quantity) =>
        quantity.Split("mass_fraction_", 2) is ["", var species]
            ? [($"mass_{species}", $"Mass of {species}", $"*M* [kg{units.PerAbsentLength}]")]
            :
            [
                ($"{quantity}_total", $"Amount of {quantity}", "∫*ρφ* d*V*"),
                ($"{quantity}_squared_total", $"Square of {quantity}, which mixing lowers", "∫*ρφ*^{2} d*V*"),
            ];

    private Chart Together(
        string name, string caption, Unit unit, (string Column, string Legend)[] columns, double skipped = 0) => new(
        name,
        caption,
        new Ruler(units.Time.Title),
        new Ruler(unit.Title),
        [
            .. from run in overlay.Runs
               from column in columns
               where run.Diagnostics.Has(column.Column)
               let first = (int)(skipped * run.Diagnostics.Count)
               select new Curve(
                   Label.Verbatim(overlay.IsSingle ? column.Legend : $"{overlay.NameOf(run)}, {column.Legend}"),
                   units.Time.Of(run, run.Diagnostics["time"][first..]),
                   unit.Of(run, run.Diagnostics[column.Column][first..])),
        ]);
}
