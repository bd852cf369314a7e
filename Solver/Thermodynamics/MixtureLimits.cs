namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>The limits of the species at the mixture's reduced density, averaged in reduced temperature.</summary>
internal sealed class MixtureLimits(Mixture mixture) : IStateLimits
{
    public Expr TemperatureFloor => field ??= Corresponding(limits => limits.TemperatureFloor);

    public Expr RoughSpinodal => field ??= Corresponding(limits => limits.RoughSpinodal);

    private Expr Corresponding(Func<IStateLimits, Expr> temperature)
    {
        var delta = Symbols.Density * (1 / mixture.PseudoCriticalDensity);
        var reduced = mixture.Species.Select(one =>
            temperature(one.Alone.Limits).Of(one.Substance.CriticalDensity * delta, 0)
            / one.Substance.CriticalTemperature);
        return mixture.PseudoCriticalTemperature * Dot(mixture.MoleFractions, reduced);
    }
}
