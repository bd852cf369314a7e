using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The mean profiles in wall units, beside the law of the wall.</summary>
internal sealed class WallProfiles(Overlay overlay)
{
    private const double Karman = 0.41;
    private const double Intercept = 5.2;

    /// <summary>The y⁺ at which the two parts of the law meet.</summary>
    private const double Crossing = 11.06;

    private static readonly Ruler Distance = new("*y*^{+}", IsLogarithmic: true);

    private readonly List<(Run Run, int Axis, WallLayer Layer)> walls =
    [
        .. from run in overlay.Runs
           let axis = MeanProfiles.ProfileAxis(run)
           where axis is not null && run.Grid?[axis.Value].IsPeriodic == false
           from wall in run.Walls
           let layer = new WallLayer(run, run.Grid![axis!.Value], wall.Key)
           where layer.HasShear
           select (run, axis!.Value, layer),
    ];

    public IEnumerable<Figure> Figures()
    {
        if (walls.Count == 0)
        {
            return [];
        }

        string law = $"The law of the wall is u⁺ = y⁺, then ln(y⁺) / {Karman} + {Intercept}.";
        return
        [
            OfAll("velocity", $"Mean speed relative to the wall. {law}", "*u*^{+}", layer => layer.Velocity)
                .With([Law()]),
            OfAll("van-driest", "Van Driest's transformed speed.", "*u*_{VD}^{+}", layer => layer.VanDriestVelocity)
                .With([Law()]),
            SemiLocal(),
            OfAll("temperature", "Mean temperature difference from the wall, over q / (ρ cp uτ) there.", "*T*^{+}",
                layer => layer.Temperature),
            .. from wall in walls
               let suffix = overlay.Suffixes(wall.Run)
               select new Chart(
                   $"wall-stresses-{Overlay.Slug(wall.Layer.Name)}{suffix.Name}",
                   $"Favre stresses over the shear of the {Words(wall.Layer)}.{suffix.Caption}",
                   Distance,
                   new Ruler("Stress / *τ*_{w}"),
                   [.. MeanProfiles.Stresses(wall.Run, wall.Axis).Select(
                       stress => new Curve(stress.Legend, wall.Layer.Distance, wall.Layer.Stress(stress.Column)))]),
            .. from wall in walls
               let suffix = overlay.Suffixes(wall.Run)
               let table = WallUnits(wall.Run, wall.Layer)
               let half = wall.Layer.Distance.Length
               select new Chart(
                   $"wall-budget-{Overlay.Slug(wall.Layer.Name)}{suffix.Name}",
                   $"Budget of turbulent kinetic energy at the {Words(wall.Layer)}.{suffix.Caption}",
                   Distance,
                   new Ruler("Gain · *μ*_{w} / *τ*_{w}^{2}"),
                   [.. MeanProfiles.BudgetTerms(table, "_plus").Select(
                       term => new Curve(term.Legend, [.. table["y_plus"].Take(half)], table[term.Column][..half]))]),
        ];
    }

    private static string Words(WallLayer layer) => $"wall at {layer.Name.Replace('_', ' ')}";

    private static Columns WallUnits(Run run, WallLayer layer) =>
        run.Table(run.Folder.WallUnits(new(layer.Name[0] - 'x', layer.Name.EndsWith("min", StringComparison.Ordinal))));

    private Chart SemiLocal()
    {
        var chart = new Chart(
            "wall-semi-local",
            "Mean speed in the semi-local units of Trettel and Larsson.",
            new Ruler("*y*^{∗}", IsLogarithmic: true),
            new Ruler("*u*^{∗}"),
            [
                .. from wall in walls
                   let table = WallUnits(wall.Run, wall.Layer)
                   let half = wall.Layer.Distance.Length
                   select new Curve(
                       Legend(wall.Run, wall.Layer), [.. table["y_star"].Take(half)], [.. table["u_star"].Take(half)]),
            ]);
        return chart.IsEmpty ? chart : chart.With([Law()]);
    }

    private Label Legend(Run run, WallLayer layer) =>
        Label.Verbatim(overlay.IsSingle ? Overlay.Words(Words(layer)) : $"{overlay.NameOf(run)}, {layer.Name}");

    private Curve Law()
    {
        const int points = 60;
        double first = walls.Min(wall => wall.Layer.Distance[0]);
        double last = walls.Max(wall => wall.Layer.Distance[^1]);
        double[] y =
            [.. Enumerable.Range(0, points + 1).Select(i => first * Math.Pow(last / first, (double)i / points))];
        double[] u = Array.ConvertAll(y, plus => plus < Crossing ? plus : Math.Log(plus) / Karman + Intercept);
        return new("Law of the wall", y, u) { IsReference = true };
    }

    private Chart OfAll(string name, string caption, Label title, Func<WallLayer, double[]> values) => new(
        $"wall-{name}",
        caption,
        Distance,
        new Ruler(title),
        [.. walls.Select(wall => new Curve(Legend(wall.Run, wall.Layer), wall.Layer.Distance, values(wall.Layer)))]);
}
