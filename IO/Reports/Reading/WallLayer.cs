using System.Text.Json.Nodes;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>The mean profiles from a wall to the middle of the box, in the wall's units.</summary>
internal sealed class WallLayer
{
    private readonly Columns table;
    private readonly Wall? wall;
    private readonly JsonNode? means;
    private readonly int[] rows;
    private readonly double[] depths;

    /// <summary>For a wall with a name such as y_min, across the one axis that the statistics vary along.</summary>
    public WallLayer(Run run, Axis axis, string name)
    {
        bool isMin = name.EndsWith("min", StringComparison.Ordinal);
        (table, means, Name) = (run.Statistics, run.Walls[name], name);
        wall = (isMin ? axis.Ends?.Min : axis.Ends?.Max) as Wall;
        double[] all = Array.ConvertAll(table[name[..1]], y => isMin ? y - axis.Min : axis.Max - y);
        rows = [.. Enumerable.Range(0, all.Length).Where(row => all[row] <= axis.Length / 2).OrderBy(row => all[row])];
        depths = Array.ConvertAll(rows, row => all[row]);
    }

    public string Name { get; }

    public bool HasShear => FrictionVelocity > 0 && rows.Length > 0;

    /// <summary>y⁺.</summary>
    public double[] Distance => Array.ConvertAll(depths, y => y * FrictionVelocity * Density / Mean("viscosity"));

    /// <summary>u⁺, from the speed relative to the wall. A wall whose speed varies counts as at rest.</summary>
    public double[] Velocity
    {
        get
        {
            double[][] slips =
            [
                .. from k in Enumerable.Range(0, 3)
                   let column = $"velocity_{"xyz"[k]}"
                   where "xyz"[k] != Name[0] && table.Has(column)
                   let speed = wall?.Velocity.ElementAtOrDefault(k)?.Value.Value ?? 0
                   select Array.ConvertAll(Profile(column), v => v - speed),
            ];
            return [.. depths.Select((_, i) => Math.Sqrt(slips.Sum(slip => slip[i] * slip[i])) / FrictionVelocity)];
        }
    }

    /// <summary>Van Driest's ∫ √(ρ/ρ_w) du⁺.</summary>
    public double[] VanDriestVelocity
    {
        get
        {
            double[] u = [0, .. Velocity];
            double[] weight = [1, .. Profile("density").Select(rho => Math.Sqrt(rho / Density))];
            double sum = 0;
            return [.. depths.Select((_, i) => sum += (weight[i] + weight[i + 1]) / 2 * (u[i + 1] - u[i]))];
        }
    }

    /// <summary>(T_w − T) ρ_w cp u_τ / q_w, with the first cell's cp; NaN at an adiabatic wall.</summary>
    public double[] Temperature
    {
        get
        {
            double flux = Mean("heat_flux");
            double[] T = Profile("temperature");
            double atWall = wall?.Temperature?.Value.Value ?? T[0] + flux * depths[0] / Profile("conductivity")[0];
            double unit = flux / (Density * Profile("cp")[0] * FrictionVelocity);
            return Array.ConvertAll(T, value => flux == 0 ? double.NaN : (atWall - value) / unit);
        }
    }

    private double Density => Mean("density");

    private double FrictionVelocity => Mean("friction_velocity");

    /// <summary>A column of stresses over the wall's shear.</summary>
    public double[] Stress(string column) => Array.ConvertAll(Profile(column), stress => stress / Mean("shear"));

    private double Mean(string name) => Run.Number(means, name);

    private double[] Profile(string column) => Array.ConvertAll(rows, row => table[column][row]);
}
