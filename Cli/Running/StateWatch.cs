using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Cli.Running;

/// <summary>Notices, once each, floored cells and unstable ones that are more than a brief effect of mixing.</summary>
internal sealed class StateWatch(bool carriesPressure)
{
    /// <summary>Cells that a front has mixed recover within fewer steps than this.</summary>
    private const int BriefSteps = 100;

    private const string Advice = " If they lie on a sharp interface, scheme.interfaces \"pressure\" keeps them out.";

    private long? unstableSince;
    private bool hasWarnedOfUnstable;
    private bool hasWarnedOfFloor;

    public IEnumerable<string> NewWarnings(long step, Measurement row, bool isAtEnd)
    {
        var (unstable, floored) = (row[StateCensus.Unstable], row[StateCensus.Floored]);
        unstableSince = unstable > 0 ? unstableSince ?? step : null;
        if (unstableSince is { } since && (isAtEnd || step - since >= BriefSteps) && !hasWarnedOfUnstable)
        {
            hasWarnedOfUnstable = true;
            yield return $"{unstable} cells are mechanically unstable, and some have been since step {since}. They " +
                "are in the two-phase region, where a real fluid would boil or condense and these results do not " +
                "hold." + (carriesPressure ? "" : Advice);
        }

        if (floored > 0 && !hasWarnedOfFloor)
        {
            hasWarnedOfFloor = true;
            yield return $"{floored} cells are held at a floor of the temperature, below which lies the two-phase " +
                "region or no state at all. Their energy is untouched, but their temperature and pressure are not to " +
                "be trusted. The column floored_cells shows whether they recover.";
        }
    }
}
