namespace ClusterFlow.Solver.Initial;

/// <summary>What a look at a flow's cells has found.</summary>
/// <param name="WaveRate">The largest (|vᵢ| + c)/Δxᵢ, in 1/s: the CFL number is this times the time step.</param>
/// <param name="DiagonalWaveRate">The largest rate of sound along a cell's diagonal, which limits the step.</param>
/// <param name="DomeWarning">Describes the first cell inside the two-phase dome, if there is one.</param>
internal sealed record FlowSurvey(double WaveRate, double DiagonalWaveRate, string? DomeWarning);
