using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Initial.Eddies;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Initial;

/// <summary>Puts a problem's first state together from its formulas, its file and its turbulence.</summary>
internal static class InitialFlow
{
    /// <summary>Writes the state, and tells what it has found in this rank's part. Collective.</summary>
    /// <exception cref="SetupException">The file is at fault, or some cell has no usable state.</exception>
    public static FlowSurvey Fill(
        Problem problem, IReadOnlyList<ILocalField> state, ICommunicator ranks, int threads = 1)
    {
        var (grid, part) = (problem.Grid, state[0].Part);

        // A file that cannot serve is refused before any eddies are made.
        ranks.SetUp(() => With(problem, stored => stored?.FlowIn(grid, part)));
        using var inBox = problem.Initial.Turbulence is { } turbulence
            ? new RandomVelocity(turbulence, BentVelocity.Unbent(grid), problem.Scheme.Order, part, ranks, threads)
            : null;
        ICellSource? eddies = inBox is null || grid.Mapping is null
            ? inBox
            : new BentVelocity(inBox, grid, problem.Initial.Turbulence!.RmsVelocity, part, ranks);
        return ranks.SetUp(() => With(problem, stored =>
        {
            var flow = Stirred(stored?.FlowIn(grid, part) ?? problem.Initial, eddies);
            var survey = new FlowSampler(problem.Fluid, grid, flow).Fill(state, time: 0);
            foreach (var field in state.Where(field => stored?.Carried.Contains(field.Name) == true))
            {
                FillCarried(field, stored!.CarriedIn(field.Name, part), density: state[0]);
            }

            return survey;
        }));
    }

    /// <summary>Checks the file, and the cells of some boxes in little memory: without the turbulence.</summary>
    /// <exception cref="SetupException">The file is at fault, or some cell has no usable state.</exception>
    public static List<FlowSurvey> Survey(Problem problem, IEnumerable<Box> boxes) => With(problem, stored =>
    {
        stored?.CheckValues();
        var sampler = new FlowSampler(problem.Fluid, problem.Grid, Whole(stored, problem.Grid) ?? problem.Initial);
        return boxes.Select(box => sampler.Survey(box)).ToList();
    });

    /// <inheritdoc cref="FlowSketch.States"/>
    /// <exception cref="SetupException">The file is at fault.</exception>
    public static List<double[]> Sketch(Problem problem) =>
        With(problem, stored => FlowSketch.States(problem, cells => Whole(stored, cells) ?? problem.Initial));

    private static FlowFormulas? Whole(StoredFlow? stored, Grid grid) => stored?.FlowIn(grid, new(default, grid.Cells));

    private static T With<T>(Problem problem, Func<StoredFlow?, T> use)
    {
        if (problem.Initial.File is not { } path)
        {
            return use(null);
        }

        try
        {
            using var file = new StoredFile(path);
            var carried = problem.Fields.Where(field => field.Role == FieldRole.Carried).Select(field => field.Name);
            return use(new StoredFlow(file, problem.Initial, problem.Fluid, problem.Grid, carried));
        }
        catch (SetupException fault)
        {
            throw new SetupException($"{path}: {fault.Message}", fault);
        }
    }

    private static FlowFormulas Stirred(FlowFormulas flow, ICellSource? eddies) => eddies is null ? flow : flow with
    {
        Velocity = [.. flow.Velocity.Zip(eddies.Variables, (mean, random) => mean + random)],
        Sources = [.. flow.Sources, eddies],
    };

    private static void FillCarried(ILocalField field, ICellSource perMass, ILocalField density)
    {
        var part = field.Part;
        var (values, rho) = (new double[part.Size.X * part.Size.Y], new double[part.Size.X * part.Size.Y]);
        for (int z = 0; z < part.Size.Z; z++)
        {
            perMass.Read(part.With(2, part.Start.Z + z, part.Start.Z + z + 1), [values]);
            density.Read(z, rho);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] *= rho[i];
            }

            field.Write(z, values);
        }
    }
}
