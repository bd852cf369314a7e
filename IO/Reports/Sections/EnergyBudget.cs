using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The terms that explain the rate of the kinetic energy.</summary>
internal sealed class EnergyBudget(Overlay overlay)
{
    /// <summary>A work or a rest that stays below this share of the largest term is round-off.</summary>
    private const double Negligible = 1e-6;

    private static readonly (string Name, string Symbol, string Words, Func<Run, IEnumerable<double>> Values)[] Terms =
    [
        ("kinetic-energy-rate", "−d*K*/d*t*", "Rate of decay of the kinetic energy",
            run => run.Diagnostics["kinetic_energy_rate"].Select(rate => -rate)),
        Column("solenoidal_dissipation", "ℰ", "Solenoidal dissipation"),
        Column("pressure_dilatation", "Π", "Pressure dilatation"),
        Column("dilatational_dissipation", "*D*", "Dilatational dissipation"),
        Column("viscous_dissipation", "*ε*", "Viscous dissipation on the faces"),
        ("work", "*W*", "Work of gravity, other forces and moving walls", Work),
        ("rest", "*R*", "Rest of the budget of kinetic energy", Rest),
    ];

    /// <summary>The chart of −dK/dt, and then one of all terms; or, for several runs, one for each.</summary>
    public IEnumerable<Chart> Charts()
    {
        double Size(Func<Run, IEnumerable<double>> values) =>
            overlay.Runs.SelectMany(values).Select(Math.Abs).Aggregate(0.0, double.MaxNumber);
        double least = Negligible * Terms.Max(term => Size(term.Values));
        var terms = Terms
            .Where((term, index) => index == 0 || Size(term.Values) > (term.Name is "work" or "rest" ? least : 0))
            .Select(term => (term.Symbol, Chart: overlay.OfRuns(
                term.Name, $"{term.Words}.", overlay.Units.Power(term.Symbol), term.Values))).ToList();
        string caption = "Budget of kinetic energy, −dK/dt = ε − Π − W − R: the work ε of the viscous and subgrid " +
            "stresses on the faces, the pressure dilatation Π, the work W of gravity, other forces and moving walls, " +
            "and the rest R, as of open ends and shock capturing. Without walls or LES, ε tends to the solenoidal " +
            "and dilatational dissipation ℰ + D as the flow is resolved.";
        return overlay.IsSingle
            ? [terms[0].Chart, Chart.Merged("budget", caption, overlay.Units.Power("Term").Title, terms)]
            : terms.Select(term => term.Chart);
    }

    private static (string, string, string, Func<Run, IEnumerable<double>>) Column(
        string name, string symbol, string words) => (Overlay.Slug(name), symbol, words, run => run.Diagnostics[name]);

    private static IEnumerable<double> Sum(Run run, params (string Column, int Sign)[] terms) => terms.Aggregate(
        new double[run.Diagnostics.Count].AsEnumerable(),
        (sum, term) => sum.Zip(
            run.Diagnostics[term.Column], (total, value) => double.IsNaN(value) ? total : total + term.Sign * value));

    /// <summary>With heating or sponges, source_power is not work alone. Their forces are then in the rest.</summary>
    private static IEnumerable<double> Work(Run run)
    {
        bool isWorkAlone = run.Case?.Problem.Terms.Any(
            term => term is Sponges or VolumeSources { Heating.Value.Value: not 0, Heating: not null }) == false;
        return Sum(run, (isWorkAlone ? "source_power" : "forcing_power", 1), ("wall_power", 1));
    }

    private static IEnumerable<double> Rest(Run run) =>
        Sum(run, ("kinetic_energy_rate", 1), ("viscous_dissipation", 1), ("pressure_dilatation", -1))
            .Zip(Work(run), (gain, work) => gain - work);
}
