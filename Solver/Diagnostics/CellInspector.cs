using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Stepping;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>Looks at single cells on the host. Every rank gets the same answer.</summary>
internal sealed class CellInspector(DiscreteFlow flow, Subdomain subdomain)
{
    /// <summary>A second difference above this share of the value belongs to no resolved flow.</summary>
    private const double LargestResolvedBend = 0.05;

    private CompiledFunction? thermodynamics;

    public IReadOnlyList<double> Probe(Index3 cell)
    {
        var state = Inspect(cell);
        return [state.Density, .. state.Velocity, state.Pressure, state.Temperature];
    }

    public FlowFailureException Failure(Fault fault, double time)
    {
        if (fault.Formula is { } formula)
        {
            string place = $"{(fault.Face is null ? $"in cell {fault.Cell} " : "")}at {Position(fault)} m";
            return new($"{formula.Key} {formula.Violation} {place} and t = {time:G6} s.") { NamesFormula = true };
        }

        var state = Inspect(fault.Cell);
        bool isLost = double.IsNaN(state.Temperature);
        string finding = !double.IsFinite(state.Density + state.Velocity.Sum() + state.Energy)
                ? "the state is not finite (NaN or infinity)"
            : isLost && state.Density > 0
                ? $"the temperature iteration failed for the internal energy {state.Energy:G6} J/kg"
            : $"the state {state.Broken?.Violation ?? "is not valid"}";
        return new FlowFailureException(
            $"The cell {fault.Cell} at {Position(fault)} m has density {state.Density:G6} kg/m3 and temperature " +
            $"{(isLost ? $"last near {state.Guess:G6}" : $"{state.Temperature:G6}")} K" +
            $"{flow.Properties.Describe(state.Composition)}: {finding}.")
        {
            DensityJumps = flow.Mesh.ActiveAxes.Any(axis => Jumps(fault.Cell, axis, near => near.Density)),
            TemperatureJumps = flow.Mesh.ActiveAxes.Any(axis => Jumps(fault.Cell, axis, near => near.Guess)),
            IsInsideDome = state.Broken is { FailsInsideDome: true },
        };
    }

    private string Position(Fault fault)
    {
        var (grid, axes) = (flow.Grid, flow.Mesh.Axes);
        var coordinates = Point.Of(axis => fault.Face is { } face && face.Axis == axis
            ? grid.PositionOf(face)
            : axes[axis].Metrics.Centre(fault.Cell[axis]) / (axes[axis].IsCurved ? grid[axis].Cells : 1));
        return GridPoints.Describe(grid.PointAt(coordinates), grid.Dimensions);
    }

    private bool Jumps(Index3 cell, MeshAxis axis, Func<CellState, double> value)
    {
        double[] line = [.. Enumerable.Range(cell[axis.Number] - 2, 5)
            .Select(i => value(Inspect(cell.With(axis.Number, axis.Metrics.Image(i)))))];
        double limit = LargestResolvedBend * line.Average(Math.Abs);
        return !Enumerable.Range(1, 3).All(i => Math.Abs(line[i - 1] - 2 * line[i] + line[i + 1]) <= limit);
    }

    private CellState Inspect(Index3 cell)
    {
        double[] stored = subdomain.ReadCell(cell, [.. flow.FlowFields.Select(flow.Slots.State), Slots.Guess]);
        int last = flow.Grid.Dimensions + 1;
        var (rho, momentum, totalEnergy, guess) = (stored[0], stored[1..last], stored[last], stored[^1]);
        double[] Y = [.. stored[(last + 1)..^1].Select(partial => partial / rho)];
        double[] velocity = [.. momentum.Select(m => m * (1 / rho))];
        double kinetic = velocity.Sum(v => v * v) / 2;
        double energy = totalEnergy / rho - kinetic;
        double[] found = (thermodynamics ??= Compile()).Evaluate([rho, energy, kinetic, guess, .. Y]);
        var broken = Validity.Requirements.ElementAtOrDefault((int)found[2]);
        return new CellState(rho, velocity, Y, energy, guess, Temperature: found[0], Pressure: found[1], broken);
    }

    private CompiledFunction Compile()
    {
        var (rho, energy, guess) = (Symbols.Density, Expr.Variable("e"), Expr.Variable("guess"));
        var (kinetic, Y) = (Expr.Variable("kinetic"), flow.Properties.Fractions);
        var floor = Validity.TemperatureFloor(flow.Properties, rho, Y, kinetic);
        var T = new TemperatureSearch(flow.Properties).FromEnergy(rho, energy, guess, floor);
        var state = new FlowState(rho, [], T);
        return new CompiledFunction(
            [rho, energy, kinetic, guess, .. Y],
            [state.Temperature, state[flow.Properties.Pressure], Validity.FirstBroken(flow.Fluid, state)]);
    }

    private sealed record CellState(
        double Density,
        double[] Velocity,
        double[] Composition,
        double Energy,
        double Guess,
        double Temperature,
        double Pressure,
        Requirement? Broken);
}
