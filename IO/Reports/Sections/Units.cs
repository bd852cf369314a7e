using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>How a quantity is shown: the title of its axis, and what a run's values are divided by.</summary>
internal sealed record Unit(Label Title, Func<Run, double> Size)
{
    public static Unit Plain(Label title) => new(title, _ => 1);

    public double[] Of(Run run, IEnumerable<double> values) => Size(run) is var size && size != 1
        ? [.. values.Select(value => value / size)]
        : [.. values];
}

/// <summary>The units of a report: those of the cases' scales, as in Klein et al., or else SI.</summary>
internal sealed class Units(IReadOnlyList<Run> runs)
{
    public static Units Si { get; } = new([]);

    public bool AreScaled { get; } = runs.Count > 0 && runs.All(run => run.Case?.Scales is not null);

    public Unit Time => Choose("*t* [s]", "*t* / *t*_{c}", scale => scale.Time);

    public Unit Wavenumber => Choose("*k* [1/m]", "*k* *L*", scale => 1 / scale.Length);

    public Unit Spectrum => Choose(
        "*E*(*k*) [m^{3}/s^{2}]",
        "*E*(*k*) / (*V*_{0}^{2} *L*)",
        scale => scale.Velocity * scale.Velocity * scale.Length);

    public Unit Energy => AreScaled
        ? new("*K* / (*ρ*_{0} *V*_{0}^{2} |Ω|)", EnergyScale)
        : Unit.Plain($"*K* [J{PerAbsentLength}]");

    /// <summary>An integral over a grid with fewer than three axes is per metre of each absent one.</summary>
    public string PerAbsentLength => runs[0].Grid?.Dimensions switch { 1 => "/m^{2}", 2 => "/m", _ => "" };

    public string LengthName => AreScaled ? "L" : "m";

    public Unit Position(int axis) => Choose($"*{"xyz"[axis]}* [m]", $"*{"xyz"[axis]}* / *L*", scale => scale.Length);

    /// <summary>A coordinate, or the distance along a line.</summary>
    public Unit Along(string abscissa) => abscissa is [var axis]
        ? Position(axis - 'x')
        : Choose("Distance [m]", "Distance / *L*", scale => scale.Length);

    /// <summary>In scales it is a coefficient: per L² in three dimensions, and per L in two.</summary>
    public Unit Force(char direction) => AreScaled
        ? new(
            $"*F*_{{{direction}}} / (½ *ρ*_{{0}} *V*_{{0}}^{{2}}"
                + runs[0].Grid!.Dimensions switch { 1 => ")", 2 => " *L*)", _ => " *L*^{2})" },
            run => DynamicPressure(run.Case!.Scales!) * Math.Pow(run.Case.Scales!.Length, run.Grid!.Dimensions - 1))
        : Unit.Plain($"*F*_{{{direction}}} [N{PerAbsentLength}]");

    /// <summary>A term of the budget of kinetic energy.</summary>
    public Unit Power(string symbol) => AreScaled
        ? new($"{symbol} · *t*_{{c}} / (*ρ*_{{0}} *V*_{{0}}^{{2}} |Ω|)", PowerScale)
        : Unit.Plain($"{symbol} [W{PerAbsentLength}]");

    /// <summary>A dataset of a snapshot, or a mean of one.</summary>
    public Unit Field(string name) => name switch
    {
        "density" => Choose("*ρ* [kg/m^{3}]", "*ρ* / *ρ*_{0}", scale => scale.Density),
        "velocity_x" or "velocity_y" or "velocity_z" => Choose(
            $"*v*_{{{name[^1]}}} [m/s]", $"*v*_{{{name[^1]}}} / *V*_{{0}}", scale => scale.Velocity),
        "speed" => Choose("|*v*| [m/s]", "|*v*| / *V*_{0}", scale => scale.Velocity),
        "skin_friction" => Choose("*τ*_{w} [Pa]", "*τ*_{w} / (½ *ρ*_{0} *V*_{0}^{2})", DynamicPressure),
        "vorticity_x" or "vorticity_y" or "vorticity_z" => Frequency($"*ω*_{{{name[^1]}}}"),
        "vorticity_magnitude" => Frequency("|*ω*|"),
        "dilatation" => Frequency("∇·*v*"),
        "q_criterion" => Choose("*Q* [1/s^{2}]", "*Q* *t*_{c}^{2}", scale => 1 / (scale.Time * scale.Time)),
        _ => Unit.Plain(AlwaysInSi(name)),
    };

    /// <summary>A time in seconds, as a caption gives it.</summary>
    public string Moment(Run run, double time) => $"t = {time / Time.Size(run):G4} {(AreScaled ? "L/V₀" : "s")}";

    /// <summary>Likewise a position in metres. Adding zero turns −0 into 0.</summary>
    public string Length(Run run, double position) => $"{position / Position(0).Size(run) + 0:G4} {LengthName}";

    /// <summary>When a file's fields are from.</summary>
    public string Remark(Run run, Snapshot file) =>
        $"at {Moment(run, file.Time)}{(file.IsCheckpoint ? " (from the checkpoint)" : "")}";

    private static double DynamicPressure(Scales scale) => scale.Density * scale.Velocity * scale.Velocity / 2;

    private static Label AlwaysInSi(string name) => name switch
    {
        "pressure" or "wall_pressure" => "*p* [Pa]",
        "temperature" => "*T* [K]",
        "internal_energy" => "*e* [J/kg]",
        "entropy" => "*s* [J/(kg K)]",
        "sound_speed" => "*c* [m/s]",
        "mach" => "Ma",
        "cp" => "*c*_{p} [J/(kg K)]",
        "cv" => "*c*_{v} [J/(kg K)]",
        "viscosity" => "*μ* [Pa s]",
        "bulk_viscosity" => "*μ*_{b} [Pa s]",
        "conductivity" => "*κ* [W/(m K)]",
        "pressure_work" => "*v*·∇*p* [W/m^{3}]",
        "eddy_viscosity" => "*μ*_{t} [Pa s]",
        "wall_heat_flux" => "*q*_{w} [W/m^{2}]",
        "temperature_rms" => "*T*_{rms} [K]",
        "tke" => "*k* [m^{2}/s^{2}]",
        "tke_production" or "tke_dissipation" => "Gain [W/m^{3}]",
        _ when name.Split("favre_stress_") is ["", [var i, var j]] => $"⟨*ρ* *v*_{{{i}}}″ *v*_{{{j}}}″⟩ [Pa]",
        _ when name.Split("favre_heat_flux_") is ["", [var i]] => $"⟨*ρ* *v*_{{{i}}}″ *h*″⟩ [W/m^{{2}}]",
        _ when name.StartsWith("mass_fraction_", StringComparison.Ordinal) => Label.Verbatim(Overlay.Words(name)),
        _ => Label.Verbatim(name),
    };

    private static double EnergyScale(Run run) =>
        run.Case!.Scales!.Density * Math.Pow(run.Case.Scales.Velocity, 2) * run.Volume;

    private static double PowerScale(Run run) => EnergyScale(run) / run.Case!.Scales!.Time;

    private Unit Frequency(string symbol) => Choose($"{symbol} [1/s]", $"{symbol} *t*_{{c}}", scale => 1 / scale.Time);

    private Unit Choose(string si, string scaled, Func<Scales, double> size) =>
        AreScaled ? new(scaled, run => size(run.Case!.Scales!)) : Unit.Plain(si);
}
