namespace ClusterFlow.Solver.Setup;

/// <summary>What statistics gather beyond means and second moments.</summary>
internal sealed record StatisticsRequest
{
    /// <summary>Whether to gather the budget of turbulent kinetic energy.</summary>
    public bool HasBudget { get; init; }

    /// <summary>The axes along which to gather spectra. Each is periodic, with equal cells.</summary>
    public IReadOnlyList<int> SpectrumAxes { get; init; } = [];
}
