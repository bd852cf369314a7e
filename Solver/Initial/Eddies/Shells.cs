using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// The shells of wavenumbers that a grid holds. Shell n has the modes whose |k| is nearest to n Δk, and the last is the
/// last that every axis resolves in its widest cell.
/// </summary>
internal sealed class Shells
{
    private readonly Grid grid;

    public Shells(Grid grid)
    {
        this.grid = grid;

        // An axis of one or two cells has no wave that differences can see, and limits nothing.
        var axes = grid.Axes.Where(axis => axis.Cells > 2).ToList();
        if (axes.Count > 0)
        {
            Spacing = 2 * Math.PI / axes.Max(axis => axis.Length);
            Last = (int)(Math.PI / axes.Max(WidestCell) / Spacing + 1e-9);
        }
    }

    /// <summary>Δk, that of the longest wave, in rad/m.</summary>
    public double Spacing { get; } = 1;

    public int Last { get; }

    /// <summary>The highest mode along an axis that is in a shell. That of two cells per wave never is.</summary>
    public int HighestMode(int axis) =>
        Math.Min((grid[axis].Cells - 1) / 2, (int)((Last + 0.5) * Spacing * grid[axis].Length / (2 * Math.PI)));

    /// <summary>The shell of a |k|², which may lie beyond the last.</summary>
    public int Of(double squared) => (int)Math.Round(Math.Sqrt(squared) / Spacing);

    /// <summary>E(n Δk) Δk for each shell, in J/kg. Shell 0 is the mean flow, and has none.</summary>
    /// <exception cref="SetupException">One is negative or has no value.</exception>
    public double[] Energies(Expr spectrum)
    {
        var formula = new Interpreter([Symbols.Wavenumber], [spectrum]);
        double Energy(double k) => formula.Evaluate(k)[0] is var value && value >= 0 && double.IsFinite(value)
            ? value * Spacing
            : throw new SetupException($"This must be finite and 0 or more, but is {value} at k = {k:G6} rad/m.");
        return [0, .. Enumerable.Range(1, Last).Select(shell => Energy(shell * Spacing))];
    }

    private static double WidestCell(Axis axis) => axis.Stretching is null
        ? axis.Length / axis.Cells
        : axis.Faces().Zip(axis.Faces().Skip(1), (low, high) => high - low).Max();
}
