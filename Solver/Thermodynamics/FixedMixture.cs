namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>A mixture of one composition, taken as a single substance with pseudo-critical constants.</summary>
internal sealed class FixedMixture : IEquationOfState
{
    private readonly Mixture mixture;

    public FixedMixture(Mixture mixture, IReadOnlyList<double> fractions)
    {
        this.mixture = mixture;
        Expr[] composition = [.. fractions.Select(fraction => (Expr)fraction)];
        double Value(Expr constant) => constant.With(composition).Value!.Value;
        Substance = mixture.Substance with
        {
            MolarMass = Value(mixture.ByMoles(substance => substance.MolarMass)),
            GasConstant = Value(mixture.GasConstant),
            CriticalTemperature = Value(mixture.PseudoCriticalTemperature),
            CriticalPressure = Value(mixture.ByMoles(substance => substance.CriticalPressure)),
            CriticalDensity = Value(mixture.PseudoCriticalDensity),
        };
        Parts = mixture.Parts.Map(
            part => mixture.Substance.GasConstant / Substance.GasConstant * part.With(composition));
    }

    public string Name => mixture.Name;

    public Substance Substance { get; }

    public ValidRange? Range => mixture.Range;

    public HelmholtzParts Parts { get; }

    public Expr Helmholtz(Expr rho, Expr T) => Substance.GasConstant * T * Parts.Total.Of(rho, T);
}
