using ClusterFlow.IO.Checkpoints;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// Warns, once each, of signs that a run is going wrong, and keeps them as evidence for a failure. It looks at each row
/// of diagnostics, and between rare rows on its own.
/// </summary>
internal sealed class Watchdog(RunContext run, Timeline timeline)
{
    /// <summary>
    /// The steps between looks, which cost about a tenth of a step each: few for a step at the stability limit, and
    /// more in proportion as it is shorter.
    /// </summary>
    private const double FewestSteps = 10;

    private const double MostSteps = 1000;

    private readonly RangeWatch ranges = new(run.Case.Problem.Fluid);

    private readonly EntropyWatch? entropy = run.Case.Problem.MayDrainEntropy
        ? null
        : new(run.Case.Problem.Fluid.Properties.Substance.GasConstant);

    private readonly StateWatch? states =
        run.Case.Problem.Scheme is { CapturesShocks: true } scheme ? new(scheme.CarriesPressure) : null;

    private long nextLook;
    private StepCheck? step;
    private bool hasWarnedOfStep;
    private bool hasWarnedOfEntropy;
    private bool hasWarnedOfRelaxation;

    /// <summary>Collective.</summary>
    public void Look()
    {
        if (timeline.Now.Step >= nextLook || timeline.IsAtEnd || timeline.IsDue(run.Case.Output.Diagnostics))
        {
            Examine(timeline.Now);
        }

        if (run.Simulation.HasUnrelaxedStep && !hasWarnedOfRelaxation)
        {
            hasWarnedOfRelaxation = true;
            run.Log.Logger.Warning(
                "At step {Step}: No factor near 1 gives this step the scheme's entropy, so scheme.relaxation leaves " +
                "it, and any like it, as it is. Jumps in the flow, or a step near its stability limit, cause this.",
                timeline.Now.Step);
        }
    }

    /// <summary>The likeliest cause of a failure, and then the failure itself.</summary>
    public string Explain(FlowFailureException failure) =>
        failure.NamesFormula ? failure.Message : $"The likeliest cause is {Cause(failure)} {failure.Message}";

    private static string EntropyAdvice(EntropyWatch watch) => watch.IsInSpace
        ? "No shorter step would help: it comes of a scheme.flux other than keep-dg, or a front too sharp for the grid."
        : "The time step is too long for this flow: lower the CFL number.";

    private void Examine(Moment now)
    {
        var row = run.Simulation.Measure(now.Time);
        step = new StepCheck(run.Case.Time, row.Limits);
        nextLook = now.Step + (long)Math.Clamp(FewestSteps / step.Excess, FewestSteps, MostSteps);
        entropy?.Observe(now.Time, row);
        List<string> warnings =
            [.. ranges.NewWarnings(row), .. states?.NewWarnings(now.Step, row, timeline.IsAtEnd) ?? []];
        if (step.IsUnstable && !hasWarnedOfStep)
        {
            hasWarnedOfStep = true;
            warnings.Add($"{step.Finding} The results may be wrong even if the run finishes.");
        }

        if (entropy is { Fall: > 0 } && !hasWarnedOfEntropy)
        {
            hasWarnedOfEntropy = true;
            warnings.Add(
                $"The entropy has fallen by {entropy.Fall:G3} J/K, though nothing cools or drains the flow. " +
                EntropyAdvice(entropy));
        }

        warnings.ForEach(warning => run.Log.Logger.Warning("At step {Step}: {Warning}", now.Step, warning));
    }

    private string Cause(FlowFailureException failure) => failure switch
    {
        _ when step is { IsUnstable: true } => $"an unstable time step: {step.Finding}",
        _ when entropy is { Fall: > 0 } => $"an instability, since the entropy was falling. {EntropyAdvice(entropy)}",
        { TemperatureJumps: true, DensityJumps: false }
            when run.Case.Problem.Terms.Any(term => term is VolumeSources { MayDrainEntropy: true }) =>
            "a source that cools single cells faster than the flow can follow. Check sources.heating.",
        { DensityJumps: true } or { TemperatureJumps: true } =>
            "a flow that the grid does not resolve: it jumps from cell to cell there. " + (
            run.Case.Problem.Scheme.Dissipation == Dissipation.Shock
                ? "Use scheme.integrator ssp3 with a CFL number of 0.4 or less, or a finer grid."
                : "Use a finer grid or, for shocks and sharp interfaces, scheme.dissipation \"shock\"."),
        { IsInsideDome: true } =>
            "that the flow has entered the two-phase region, which this single-phase solver cannot model.",
        _ => "that the flow has left the range of the fluid's models: it is smooth there, and the step was stable.",
    };
}
