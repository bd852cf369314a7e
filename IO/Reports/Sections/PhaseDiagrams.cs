using ClusterFlow.Decomposition;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The states that the flows visit, beside the dome and the pseudo-critical line of each fluid.</summary>
internal sealed class PhaseDiagrams(Overlay overlay)
{
    private const int MostSnapshots = 6;

    /// <summary>Of each snapshot, in whole planes.</summary>
    private const int MostCells = 1 << 17;

    /// <summary>Along each side of the states' range. One state is drawn of those that share a square.</summary>
    private const int Squares = 60;

    public IEnumerable<Figure> Figures() => overlay.Runs
        .Where(run => run.Case?.Problem.Fluid.Properties is { Mixture: null } && run.Snapshots.Count > 0)
        .GroupBy(run => run.Case!.Problem.Fluid.Properties.Pressure)
        .SelectMany(runs => Of([.. runs]));

    private static List<State> Visited(Run run) =>
    [
        .. run.FromSnapshots(MostSnapshots, file => Samples(run, file).Where(run.States.Complete).ToList())
            .SelectMany(samples => samples)
            .SelectMany(cells => cells["density"].Select(
                (rho, k) => new State(rho, cells["temperature"][k], cells["pressure"][k])))
            .Where(state => double.IsFinite(state.Density + state.Temperature + state.Pressure)),
    ];

    private static IEnumerable<OrderedDictionary<string, double[]>> Samples(Run run, Snapshot file) =>
        file.Size is { } size
            ? Run.Spread([.. Enumerable.Range(0, size.Z)], (int)Math.Max(1, MostCells / ((long)size.X * size.Y)))
                .Select(z => file.Read(run.States.Names, new Box(default, size).With(2, z, z + 1)))
            : file.Cuts(run.States.Names.Contains).Select(cut => cut.Fields);

    private static List<State> Thinned(List<State> states, Func<State, double> x, Func<State, double> y)
    {
        Func<State, int> Square(Func<State, double> value)
        {
            var (min, max) = Ruler.Range(states.Min(value), states.Max(value));
            return state => (int)(Squares * (value(state) - min) / (max - min));
        }

        var (column, row) = (Square(x), Square(y));
        return [.. states.DistinctBy(state => (column(state), row(state)))];
    }

    /// <summary>For runs with one equation of state.</summary>
    private Figure[] Of(List<Run> runs)
    {
        var inversions = runs[0].States.Inversions;
        var visits = runs.Where(_ => inversions.Isotherms.MonotoneAbove > 0)
            .Select(run => (Run: run, States: Visited(run))).Where(visit => visit.States.Count > 0).ToList();
        var all = visits.SelectMany(visit => visit.States);
        var lines = visits.Count == 0 ? null
            : PhaseLines.Of(inversions, all.Min(one => one.Temperature), all.Max(one => one.Pressure));
        if (lines is null)
        {
            return [];
        }

        string caption = $"States in up to {MostSnapshots} snapshots, on the phase diagram of " +
            $"{inversions.Fluid.Substance.Name} by {inversions.Fluid.Equation.Name}.";
        Chart Diagram(string name, (string Field, Func<State, double> Of) x, (string Field, Func<State, double> Of) y)
        {
            Curve Through(Label label, IReadOnlyList<State> states) =>
                new(label, [.. states.Select(x.Of)], [.. states.Select(y.Of)]);
            var dots = visits.Select(visit =>
            {
                var curve = Through("Flow", Thinned(visit.States, x.Of, y.Of));
                var own = overlay.CurveOf(visit.Run, curve.X, curve.Y);
                return own with { Label = own.Label ?? curve.Label, IsDotted = true };
            });
            return new(
                name,
                caption,
                new Ruler(Units.Si.Field(x.Field).Title),
                new Ruler(Units.Si.Field(y.Field).Title),
                [
                    .. dots,
                    Through("Saturation", lines.Dome.DistinctBy(state => (x.Of(state), y.Of(state))).ToList()) with
                    {
                        IsReference = true,
                    },
                    Through("Pseudo-critical", lines.PseudoCritical) with { Colour = overlay.Runs.Count },
                ]);
        }

        return
        [
            Diagram("phases-pressure", ("temperature", one => one.Temperature), ("pressure", one => one.Pressure)),
            Diagram("phases-density", ("density", one => one.Density), ("temperature", one => one.Temperature)),
        ];
    }
}
