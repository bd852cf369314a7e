using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Stepping;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Running;

/// <summary>
/// A problem being solved. Every rank must make the same calls. A state that is not valid throws
/// <see cref="FlowFailureException"/> on all of them, and stays as it is for <see cref="Derive"/> to show.
/// </summary>
internal sealed class Simulation : IDisposable
{
    private readonly Model model;
    private readonly Subdomain subdomain;
    private readonly Relaxation? relaxation;
    private readonly Stirring? stirring;
    private readonly StagePipelines pipelines;
    private readonly IReadOnlyList<Column> columns;
    private readonly FieldDeriver deriver;
    private readonly CellInspector inspector;
    private readonly Lazy<Sweep>[] stages;
    private readonly Lazy<Sweep> rate;
    private readonly Lazy<Sweep> measuredRate;
    private readonly Lazy<Sweep> advance;
    private readonly Lazy<Sweep>[] settlements;

    /// <summary>The sweep that took each rate of the present step.</summary>
    private readonly Sweep[] taken;

    /// <summary>The fields of terms that nothing has written yet. They start from their own first values.</summary>
    private readonly List<Field> unwritten;

    /// <summary>
    /// The sweep whose rate is in register 1 and the time that it was taken at, if it is still there.
    /// </summary>
    private (Sweep Sweep, double Time)? evaluated;

    public Simulation(Problem problem, Pencils pencils, ICommunicator ranks, IBackend backend)
    {
        model = new Model(problem);
        subdomain = new Subdomain(model.Flow, pencils, ranks, backend);
        relaxation = problem.Scheme.IsRelaxed ? new Relaxation(model, subdomain) : null;
        stirring = problem.Terms.OfType<RandomForcing>().Select(term => new Stirring(term, model.Flow, subdomain))
            .SingleOrDefault();
        pipelines = new StagePipelines(model, relaxation);
        columns = new Budget(model).Columns();
        DiagnosticNames = [.. columns.Select(column => column.Name)];
        deriver = new FieldDeriver(subdomain, () => evaluated = null);
        inspector = new CellInspector(model.Flow, subdomain);
        Statistics = problem.Statistics is null ? null : new Statistics(model, subdomain, deriver, SetControls);

        Lazy<Sweep> OnFirstUse(Func<Pipeline> pipeline) => new(() => subdomain.Compile(pipeline()));
        stages = [.. problem.Scheme.Integrator.Stages.Select((_, index) => OnFirstUse(() => pipelines.Stage(index)))];
        taken = new Sweep[stages.Length];
        rate = OnFirstUse(() => pipelines.Rate("rate"));
        measuredRate = OnFirstUse(() => pipelines.Rate("diagnostics", columns.SelectMany(column => column.Needs)));
        advance = OnFirstUse(pipelines.Advance);
        settlements = [.. pipelines.Settlements().Select(pipeline => OnFirstUse(() => pipeline))];

        unwritten = [.. problem.Fields.Where(field => field.Role != FieldRole.Flow)];
        State =
        [
            .. problem.Fields.Select(ForFiles),
            subdomain.AsField(Slots.GuessName, () => subdomain.Guess, () => evaluated = null),
        ];
    }

    /// <summary>The fields, then the temperature from which the next iteration starts.</summary>
    public IReadOnlyList<ILocalField> State { get; }

    public IReadOnlyList<string> DiagnosticNames { get; }

    public Statistics? Statistics { get; }

    public PhaseClock Clock => subdomain.Clock;

    /// <summary>Whether relaxation found no factor for some step, and left it as it was.</summary>
    public bool HasUnrelaxedStep { get; private set; }

    public static Index3 HaloOf(Problem problem) => Model.HaloOf(problem);

    /// <summary>Checks the state and finds what limits the next step, which reuses the work.</summary>
    /// <param name="time">That of the state.</param>
    /// <param name="measuresNext">Does the work of a <see cref="Measure"/> that is to follow, for it to reuse.</param>
    public StepLimits Evaluate(double time, bool measuresNext = false)
    {
        if (evaluated is not var (sweep, at) || at != time || (measuresNext && sweep != measuredRate.Value))
        {
            sweep = (measuresNext ? measuredRate : rate).Value;
            subdomain.Set(Slots.BulkForce, 0);
            RunChecked(sweep, time);
            evaluated = (sweep, time);
        }

        return model.Limits.Read(sweep);
    }

    /// <summary>As <see cref="Evaluate"/>, with the diagnostics.</summary>
    public Measurement Measure(double time) => new(
        Evaluate(time, measuresNext: true),
        DiagnosticNames,
        [.. columns.Select(column => column.Read(measuredRate.Value))]);

    /// <summary>Returns the factor γ of a relaxed step, which takes the state to time + γ dt; and else 1.</summary>
    public double Step(double time, double dt)
    {
        subdomain.Set(Slots.TimeStep, dt);
        if (!TakeStages(time, dt, checksEach: !subdomain.CanRewind))
        {
            // The same stages again find the same fault, and stop at the state that has it.
            subdomain.Rewind();
            TakeStages(time, dt, checksEach: true);
        }

        subdomain.EndStep();
        double? factor = relaxation is null ? 1 : relaxation.Rescale(dt);
        HasUnrelaxedStep |= factor is null;
        stirring?.Apply(time, (factor ?? 1) * dt);
        return factor ?? 1;
    }

    /// <summary>
    /// Computes datasets of <see cref="SnapshotFields"/>. Each is valid only until the next is handed over.
    /// </summary>
    public void Derive(IReadOnlyList<string> datasets, double time, Action<ILocalField> use)
    {
        Prepare(time);
        deriver.Run(
            [.. datasets.Select(name => SnapshotFields.Value(name, model))],
            time,
            (index, array) => use(subdomain.AsField(datasets[index], () => array)));
    }

    /// <summary>The density, velocities, pressure and temperature of a cell, on every rank.</summary>
    public IReadOnlyList<double> Probe(Index3 cell) => inspector.Probe(cell);

    public void Dispose()
    {
        Statistics?.Dispose();
        subdomain.Dispose();
    }

    private ILocalField ForFiles(Field field) => subdomain.AsField(
        field.Name,
        () => subdomain.ArrayIn(model.Flow.Slots.Register(0, field)),
        onWrite: () =>
        {
            evaluated = null;
            unwritten.Remove(field);
        });

    /// <summary>Gives the rate the force that holds a steady flow, which follows from the state alone.</summary>
    private void SetControls(double time)
    {
        if (model.Bulk is { } bulk)
        {
            Evaluate(time);
            subdomain.Set(Slots.BulkForce, bulk.SteadyForce(evaluated!.Value.Sweep));
        }
    }

    /// <summary>Returns false if a check at their end finds a fault. One after each stage throws it instead.</summary>
    private bool TakeStages(double time, double dt, bool checksEach)
    {
        if (model.Bulk is { } bulk)
        {
            Evaluate(time);
            subdomain.Set(Slots.BulkForce, bulk.Force(evaluated!.Value.Sweep, dt));
        }

        var method = model.Flow.Scheme.Integrator.Stages;
        var firstRate = evaluated?.Time == time ? evaluated.Value.Sweep : null;
        evaluated = null;
        for (int index = 0; index < method.Count; index++)
        {
            var sweep = taken[index] = index == 0 && firstRate is not null ? firstRate : stages[index].Value;
            if (sweep == firstRate)
            {
                subdomain.RunPointwise(advance.Value);
            }
            else if (checksEach)
            {
                RunChecked(sweep, time + method[index].Time * dt);
            }
            else
            {
                Prepare(time + method[index].Time * dt);
                subdomain.Start(sweep);
            }

            subdomain.MoveTo(method[index].Updates[0].Target);
            foreach (var settlement in settlements)
            {
                subdomain.RunPointwise(settlement.Value);
            }
        }

        subdomain.Reduce(checksEach ? [] : taken.AsSpan(firstRate is null ? 0 : 1));
        bool isSound = true;
        for (int index = 0; index < taken.Length; index++)
        {
            isSound &= model.Faults.Read(taken[index]) is null;
            relaxation?.Note(index, taken[index]);
        }

        return isSound;
    }

    private void Prepare(double time)
    {
        subdomain.Set(Slots.Time, time);
        if (unwritten.Count > 0)
        {
            subdomain.RunPointwise(subdomain.Compile(pipelines.Initial(unwritten)));
            unwritten.Clear();
        }
    }

    private void RunChecked(Sweep sweep, double time)
    {
        Prepare(time);
        subdomain.Run(sweep);
        if (model.Faults.Read(sweep) is { } fault)
        {
            throw inspector.Failure(fault, time);
        }
    }
}
