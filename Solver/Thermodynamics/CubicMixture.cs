namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// A cubic equation with van der Waals's mixing rules: b = Σ xᵢ bᵢ and a = Σ Σ xᵢ xⱼ (1 − kᵢⱼ) √aᵢ √aⱼ. They hold
/// per kilogram with mass fractions as they do per mole with mole fractions.
/// </summary>
/// <param name="species">All with the same <see cref="ICubicEquation"/>.</param>
/// <param name="interactions">kᵢⱼ, once for each pair where it is not 0.</param>
internal sealed class CubicMixture(IReadOnlyList<Species> species, IReadOnlyList<Interaction> interactions)
    : Mixture(species)
{
    private readonly ICubicEquation[] cubics = [.. species.Select(one => (ICubicEquation)one.Equation)];

    public override Expr Covolume => ByMass([.. cubics.Select(cubic => (Expr)cubic.Covolume)]);

    protected override IEnumerable<ResidualTerm> ResidualTerms()
    {
        var powers = cubics[0].RootOfAttraction.Select(power => power.Exponent).Index().ToList();
        var shape = cubics[0].Shape(Covolume, Symbols.Density);
        return
            from first in powers
            from second in powers
            where first.Index <= second.Index
            let weight = (first.Index == second.Index ? -1 : -2) / Substance.GasConstant
            let factor = weight * Attraction(first.Index, second.Index) * shape
            select new ResidualTerm(
                factor, Pow(Symbols.Temperature, first.Item + second.Item - 1), k => factor.Derivative(Variables[k]));
    }

    /// <summary>The part of a that two of the powers in √a make.</summary>
    private Expr Attraction(int first, int second)
    {
        double[] Factors(int power) => [.. cubics.Select(cubic => cubic.RootOfAttraction[power].Factor)];
        Expr Mean(double[] factors) => ByMass([.. factors.Select(factor => (Expr)factor)]);
        var (u, v) = (Factors(first), Factors(second));
        return Mean(u) * Mean(v) - Sum(
            from pair in interactions
            let strength = pair.Value * (u[pair.First] * v[pair.Second] + u[pair.Second] * v[pair.First])
            select strength * (MassFractions[pair.First] * MassFractions[pair.Second]));
    }
}

/// <summary>The kᵢⱼ of two species, given by their places.</summary>
internal sealed record Interaction(int First, int Second, double Value);
