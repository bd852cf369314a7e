using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.IO.Initial;

/// <summary>
/// What a file gives of a first state: all that the case's formulas leave open. A fault in the file is a
/// <see cref="SetupException"/>.
/// </summary>
internal sealed class StoredFlow
{
    /// <summary>Central schemes and cubics undershoot at a jump, but a mass fraction below this is a mistake.</summary>
    private const double LeastFraction = -0.25;

    /// <summary>In the order in which they are taken from a file that has more than are needed.</summary>
    private static readonly string[] StateNames = ["density", "temperature", "pressure"];

    private readonly StoredFile file;
    private readonly StoredState point;
    private readonly Grid grid;
    private readonly List<StoredQuantity> ofFlow = [];
    private readonly StoredLayout layout;
    private readonly FlowFormulas whole;

    /// <param name="file">It must stay open while this is used.</param>
    /// <param name="given">The case's formulas, with the open velocity and composition where it has none.</param>
    /// <param name="fluid">Of the case.</param>
    /// <param name="grid">Of the case.</param>
    /// <param name="carried">The names of the case's carried fields. The file need not have them.</param>
    public StoredFlow(StoredFile file, FlowFormulas given, Fluid fluid, Grid grid, IEnumerable<string> carried)
    {
        (this.file, this.grid, point) = (file, grid, new StoredState(file, fluid));
        Carried = [.. carried.Where(file.Has)];
        string[] state = StateToTake(given);
        string[] velocity = given.Velocity.SequenceEqual(OpenVelocity(grid)) ? VelocityToTake() : [];
        bool hasOwnComposition = !given.Composition.Fractions.SequenceEqual(
            OpenComposition(fluid.Properties.Fractions.Count).Fractions);
        Expr[] fractions = hasOwnComposition ? [] : point.Fractions();
        var species = point.SpeciesNames.Take(fractions.Length).Where(file.Has);
        string first = state.Concat(velocity).Concat(species).Concat(Carried).FirstOrDefault()
            ?? throw new SetupException("Nothing is taken from it, since the keys beside it replace all fields.");
        layout = new StoredLayout(file, file[first], grid);
        ofFlow.AddRange(velocity.Length == 0 ? [] : OpenVelocity(grid).Select(
            (variable, axis) => new StoredQuantity(variable, Velocity(axis))));

        // In a dense fluid, small errors in density and temperature would make large ones in the pressure.
        bool keepsPressure = state is ["density", "temperature"] && IsInterpolated && !hasOwnComposition
            && (file.IsCheckpoint || file.Has("pressure"));
        Expr? Stored(string name) => state.Contains(name) ? Take(name, point.Property(name), isPositive: true) : null;
        whole = given with
        {
            Density = given.Density ?? Stored("density"),
            Temperature = keepsPressure ? null : given.Temperature ?? Stored("temperature"),
            Pressure = keepsPressure
                ? Take("pressure", point.ImpliedPressure(), isPositive: true)
                : given.Pressure ?? Stored("pressure"),
            Composition = fractions.Length > 0 ? TakeComposition(fractions) : given.Composition,
        };
        Carried.ToList().ForEach(name => point.PerMass(name));
        point.Datasets.Values.ToList().ForEach(layout.Check);
    }

    /// <summary>Those of the carried fields that the file has.</summary>
    public IReadOnlyList<string> Carried { get; }

    /// <inheritdoc cref="StoredLayout.Doubt"/>
    public string? Doubt => layout.Doubt;

    private bool IsInterpolated => layout.Axes.Index().Any(axis => !axis.Item.Fits(grid[axis.Index]));

    /// <summary>What stands for the file's velocity in a case's formulas.</summary>
    public static IReadOnlyList<Expr> OpenVelocity(Grid grid) =>
        [.. grid.Axes.Select((_, axis) => Expr.Variable($"<first velocity {axis}>"))];

    /// <summary>And for its composition, of so many variables.</summary>
    public static GivenComposition OpenComposition(int count) =>
        new([.. Enumerable.Range(0, count).Select(k => Expr.Variable($"<first fraction {k}>"))], []);

    /// <summary>The whole flow, for the cells of a part of the grid, or of one with other cells.</summary>
    public FlowFormulas FlowIn(Grid cells, Box part) =>
        whole with { Sources = ofFlow.Count > 0 ? [Resampled(ofFlow, cells, part)] : [] };

    /// <summary>A carried field per unit mass.</summary>
    public ICellSource CarriedIn(string name, Box part) =>
        Resampled([new(Expr.Variable(name), point.PerMass(name))], grid, part);

    /// <summary>Reads every value that a run could use, a plane at a time.</summary>
    public void CheckValues()
    {
        var plane = new double[layout.Size.X * layout.Size.Y];
        foreach (var dataset in point.Datasets.Values)
        {
            for (int z = 0; z < layout.Size.Z; z++)
            {
                layout.Read(dataset, z, .., plane);
            }
        }
    }

    private string[] StateToTake(FlowFormulas given)
    {
        Expr?[] formulas = [given.Density, given.Temperature, given.Pressure];
        string[] open = [.. StateNames.Where((_, index) => formulas[index] is null)];
        string[] found = [.. open.Where(file.Has).Take(open.Length - 1)];
        return found.Length == open.Length - 1 ? found : throw file.Lacks(
            $"no dataset {string.Join(" or ", open.Except(found))}",
            "A state needs two of density, pressure and temperature, from the file or from keys beside it. ");
    }

    private string[] VelocityToTake() =>
        Enumerable.Range(0, grid.Dimensions).Select(point.VelocityName).Where(file.Has).ToArray() is [_, ..] found
            ? found
            : throw file.Lacks($"no dataset {point.VelocityName(0)}", "For a fluid at rest, give a velocity of 0. ");

    /// <summary>A plane needs no velocity across it, and a profile only one component.</summary>
    private Expr Velocity(int axis) =>
        !file.Has(point.VelocityName(axis)) && (layout.Size[axis] == 1 || layout.Size[axis] == layout.Size.Volume)
            ? 0
            : point.PerMass(point.VelocityName(axis));

    /// <summary>Interpolated fractions are kept from falling below 0, and scaled to a sum of 1.</summary>
    private GivenComposition TakeComposition(Expr[] stored)
    {
        Expr[] all = [.. stored.Zip(point.SpeciesNames, (value, name) => Take(name, value, isPositive: false))];
        Expr[] bounded = [.. all.Select(Y => Max(Y, 0))];
        var slack = Composition.SumTolerance - Abs(Sum(all) - 1);
        return new(
            IsInterpolated ? [.. bounded[..^1].Select(Y => Y / Sum(bounded))] : all[..^1],
            [
                new("initial.mass_fractions", slack, Sign.NotNegative) { Violation = "do not add up to 1" },
                .. all.Zip(point.SpeciesNames, (Y, name) =>
                    new Formula($"initial.{name}", Y - LeastFraction, Sign.NotNegative) { Violation = "is negative" }),
            ]);
    }

    /// <summary>The variable that stands for a value of the file's points in the grid's cells.</summary>
    private Expr Take(string name, Expr value, bool isPositive)
    {
        ofFlow.Add(new(Expr.Variable($"<first {name}>"), value, isPositive));
        return ofFlow[^1].Variable;
    }

    private ResampledFields Resampled(IReadOnlyList<StoredQuantity> quantities, Grid cells, Box part)
    {
        var used = Graph.Nodes(quantities.Select(quantity => quantity.Value)).Where(point.Datasets.ContainsKey);
        return new(quantities, [.. used.Select(variable => (variable, point.Datasets[variable]))], layout, cells, part);
    }
}
