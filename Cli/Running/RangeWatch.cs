using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Cli.Running;

/// <summary>Notices, once for each of a fluid's models, that the flow has left its stated range.</summary>
internal sealed class RangeWatch(Fluid fluid)
{
    private readonly List<ValidRange> kept = [.. fluid.Ranges];

    public IEnumerable<string> NewWarnings(Measurement row)
    {
        var (coldest, hottest, pressure) = (row["temperature_min"], row["temperature_max"], row["pressure_max"]);
        var left = kept.FindAll(
            range => coldest < range.MinTemperature || hottest > range.MaxTemperature || pressure > range.MaxPressure);
        kept.RemoveAll(left.Contains);
        return left.Select(range =>
            $"The flow is outside the range of validity of {range.Model}, {range.MinTemperature:G6} to " +
            $"{range.MaxTemperature:G6} K up to {range.MaxPressure / 1e6:G6} MPa: it spans {coldest:G6} to " +
            $"{hottest:G6} K and reaches {pressure / 1e6:G6} MPa. The model is extrapolated.");
    }
}
