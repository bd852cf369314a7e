using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>An end in a case, and what it may need to know of the rest.</summary>
/// <param name="End">Its keys.</param>
/// <param name="Face">That it closes.</param>
/// <param name="Fluid">Of the case.</param>
/// <param name="Grid">Its axes are periodic or not as in the case, but their ends are yet to be read.</param>
/// <param name="Applies">As in a <see cref="Patch"/>.</param>
/// <param name="Start">The first state of the flow.</param>
internal sealed record EndInput(ISetting End, Face Face, Fluid Fluid, Grid Grid, Expr Applies, FirstFlow Start)
{
    /// <summary>Along each axis of a face: enough for its means, and quick on any grid.</summary>
    private const int MostPoints = 64;

    /// <summary>A smaller share of a velocity along a curved face's normal is the error of the grid.</summary>
    private const double LeastCrossing = 1e-4;

    /// <summary>Centres of cells beside the part of the face that the end has at the start.</summary>
    public IReadOnlyList<double[]> Points =>
        PointsAmong(MostPoints) is [_, ..] some ? some : PointsAmong(int.MaxValue);

    /// <summary>One of those from their middle, or of the whole face if there are none.</summary>
    public double[] Middle => Points is [_, ..] all ? all[all.Count / 2] : Grid.PointsBeside(Face, 1)[0];

    /// <summary>An open end acts in the cells beside it, so its formulas are taken at their centres.</summary>
    public Formula? Beside(ISetting setting, Sign sign = Sign.Any) =>
        setting.Formula(Variables.SpaceTime, sign) is { } formula ? Beside(formula) : null;

    /// <inheritdoc cref="Beside(ISetting, Sign)"/>
    public Formula Beside(Formula formula) => formula with
    {
        Value = Grid.Beside(Face, formula.Value),
    };

    /// <summary>Of the fluid that enters: as the end gives it, or else as it is beside the end at the start.</summary>
    public GivenComposition Composition()
    {
        var given = End.Composition(Variables.SpaceTime) ?? Start.SmoothComposition()
            ?? throw End[GivenComposition.Keys[0]].Expected("the composition of what enters: the first is from a file");
        return given.Map(value => Grid.Beside(Face, value));
    }

    /// <summary>The part of a vector of formulas along the face's normal, towards higher indices.</summary>
    public Expr Across(IEnumerable<Expr> vector) => Dot(vector, Grid.NormalOf(Face));

    /// <summary>Whether a velocity has such a part. On a curved face it is tried at times of every magnitude.</summary>
    public bool Crosses(IReadOnlyList<Expr> velocity)
    {
        var points = Points;
        double Largest(Expr value, double time) => FirstFlow.Values(value.Substitute([Symbols.Time], [time]), points)
            .Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var times = Enumerable.Range(-12, 18).Select(power => Math.Pow(10, power)).Prepend(0);
        return Across(velocity).Value != 0 && (!Grid[Face.Axis].IsCurved || times.Any(
            time => Largest(Across(velocity), time) > LeastCrossing * Largest(Sqrt(Dot(velocity, velocity)), time)));
    }

    /// <summary>Those of some keys that the end has.</summary>
    public string[] Given(params IEnumerable<string> keys) => [.. keys.Where(key => End[key].IsPresent)];

    private List<double[]> PointsAmong(int most)
    {
        var points = Grid.PointsBeside(Face, most);
        double[] applies = FirstFlow.Values(Applies, points);
        return [.. points.Where((_, index) => applies[index] > 0)];
    }
}
