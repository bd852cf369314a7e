namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// Thermodynamics with transport. The coefficients are expressions in <see cref="Symbols.Density"/> and
/// <see cref="Symbols.Temperature"/> and any composition, in Pa s and W/(m K); an absent one is the constant 0.
/// </summary>
internal sealed record Fluid(Properties Properties)
{
    public Expr Viscosity { get; init; } = 0;

    public Expr BulkViscosity { get; init; } = 0;

    public Expr Conductivity { get; init; } = 0;

    /// <summary>Of a mixture's species, in m²/s.</summary>
    public Expr Diffusivity { get; init; } = 0;

    /// <summary>The stated limits of the transport models.</summary>
    public IReadOnlyList<ValidRange> TransportRanges { get; init; } = [];

    public bool IsDiffusive => Viscosity.Value != 0 || BulkViscosity.Value != 0 || Conductivity.Value != 0;

    /// <summary>The stated limits of all its models.</summary>
    public IEnumerable<ValidRange> Ranges => TransportRanges.Prepend(Properties.Equation.Range).OfType<ValidRange>();

    /// <summary>A mixture at one composition, as a single substance.</summary>
    public Fluid At(IReadOnlyList<double> composition)
    {
        Expr[] values = [.. composition.Select(fraction => (Expr)fraction)];
        return this with
        {
            Properties = Properties.At(composition),
            Viscosity = Viscosity.With(values),
            BulkViscosity = BulkViscosity.With(values),
            Conductivity = Conductivity.With(values),
            Diffusivity = Diffusivity.With(values),
        };
    }
}
