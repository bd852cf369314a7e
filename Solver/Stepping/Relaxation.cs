using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.Solver.Stepping;

/// <summary>
/// Rescales a step from u to u + d into one to u + γd, with γ such that S(u + γd) − S(u) = γ Δt Σ bᵢ Ṡ(uᵢ): Ketcheson
/// (2019), doi:10.1137/19M1263662, and Ranocha et al. (2020), doi:10.1137/19M1263480. γ follows from the step alone, so
/// a checkpoint has nothing to keep for it.
/// </summary>
internal sealed class Relaxation
{
    private readonly Subdomain subdomain;
    private readonly Slots slots;
    private readonly IReadOnlyList<Stage> stages;
    private readonly Reduction entropy;
    private readonly Reduction entropyRate;
    private readonly Reduction magnitude;
    private readonly Reduction trialEntropy;
    private readonly Reduction trialSlope;
    private readonly Lazy<(Sweep Trial, Sweep Rescale)> sweeps;

    /// <summary>What the stages of the present step have found.</summary>
    private (double Entropy, double MeanRate) noted;

    public Relaxation(Model model, Subdomain subdomain)
    {
        var (flow, cell, fluid) = (model.Flow, model.Flow.Cell, model.Flow.Properties);
        (this.subdomain, slots, stages) = (subdomain, flow.Slots, flow.Scheme.Integrator.Stages);
        Reduction Integral(Expr density) => Reduction.Total(flow.Mesh.CellVolume * density);

        var (rho, s) = (cell.StoredState.Density, cell.Stored(fluid.Entropy));
        entropy = Integral(rho * s);
        entropyRate = Integral(cell.EntropyChange(model.Rate));

        var change = Amounts.Of(Advanced, field => slots.State(field).Value - Start(field).Value);
        var rescaled = Amounts.Of(Advanced, field => Fma(Slots.StepFactor.Value, change[field], Start(field).Value));
        var tried = new Cell(flow.Fluid, flow.Mesh, rescaled);
        var (T, triedEntropy) = (tried.State.Temperature, rescaled.Mass * tried.State[fluid.Entropy]);
        trialEntropy = Integral(triedEntropy);
        trialSlope = Integral(-Sum(Advanced.Select(field => tried.EntropyVariables[field] * change[field])));
        magnitude = Integral(
            Abs(triedEntropy) + fluid.Substance.GasConstant * rescaled.Mass + Abs(rescaled.Energy) * (1 / T));

        // Each trial leaves its temperature as the guess of the next, and of the next step.
        var trial = new Pipeline(
            "relaxation", [(Slots.Guess, If(T > 0, T, Slots.Guess.Value))], trialEntropy, trialSlope, magnitude);
        var rescale = new Pipeline("rescale", [.. Advanced.Select(field => (slots.State(field), rescaled[field]))]);
        sweeps = new(() => (subdomain.Compile(trial), subdomain.Compile(rescale)));
    }

    private IEnumerable<Field> Advanced => slots.Fields.Where(entry => entry.Role != FieldRole.Noted);

    /// <summary>To be made by the sweep that takes a stage's rate.</summary>
    public IReadOnlyList<Reduction> Needs(int stage) =>
        stage == 0 ? [entropy, entropyRate] : stages[stage].Weight == 0 ? [] : [entropyRate];

    /// <summary>Takes those results, for each stage in turn.</summary>
    public void Note(int stage, IReductions results)
    {
        noted = stage == 0 ? (results[entropy], 0) : noted;
        noted.MeanRate += stages[stage].Weight == 0 ? 0 : stages[stage].Weight * results[entropyRate];
    }

    /// <summary>Ends a step and returns γ, or null if there is none and the step stays as it is. Collective.</summary>
    public double? Rescale(double dt)
    {
        double? factor = RelaxationFactor.Find(gamma =>
        {
            var results = sweeps.Value.Trial;
            Run(results, gamma);
            double made = dt * noted.MeanRate;
            return new(
                results[trialEntropy] - noted.Entropy - gamma * made, results[trialSlope] - made, results[magnitude]);
        });
        if (factor is { } found and not 1)
        {
            Run(sweeps.Value.Rescale, found);
        }

        return factor;
    }

    /// <summary>A step that has ended leaves u in register 1.</summary>
    private Source Start(Field field) => slots.Register(1, field);

    private void Run(Sweep sweep, double factor)
    {
        subdomain.Set(Slots.StepFactor, factor);
        subdomain.RunWithoutHalo(sweep);
    }
}
