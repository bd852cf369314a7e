using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Cases;

/// <summary>Reads <c>output.statistics</c>.</summary>
internal sealed class StatisticsReader(Scope scope, Problem problem, TimeSettings time)
{
    private readonly Grid grid = problem.Grid;

    public StatisticsSettings Read(Entry section)
    {
        section.WithKeys("start_time", "every_steps", "budget", "spectra", "wall_units", "table");
        double start = section["start_time"].IsPresent ? scope.NotNegative(section["start_time"]) : 0;
        if (start > time.End)
        {
            section["start_time"].Warn($"The run ends before this, at {time.End} s, so it gathers no statistics.");
        }

        var request = new StatisticsRequest
        {
            HasBudget = section["budget"].Optional?.Boolean() ?? false,
            SpectrumAxes = SpectrumAxes(section["spectra"]),
        };
        RefuseTwins(section, Profiles.HeadingsOf(problem with { Statistics = request }).Select(column => column.Name));
        if (request.SpectrumAxes.Count > 0)
        {
            RefuseTwins(section["spectra"], Spectra.Of(problem).Select(column => column.Name).Append("wavenumber"));
        }

        return new(start, section["every_steps"].IsPresent ? scope.Count(section["every_steps"]) : 10)
        {
            Request = request,
            HasTable = section["table"].Optional?.Boolean() ?? true,
            WallUnits = WallUnits(section["wall_units"]),
        };
    }

    /// <summary>A scalar's name is its user's, and may make a column that is there already.</summary>
    private static void RefuseTwins(Entry entry, IEnumerable<string> columns)
    {
        if (columns.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw entry.Fault($"Two columns would be named {twice}. Give the scalar another name.");
        }
    }

    private int[] SpectrumAxes(Entry entry)
    {
        var axes = Enumerable.Range(0, grid.Dimensions);
        string? Flaw(int axis) => !grid[axis].IsPeriodic ? "has ends"
            : grid[axis].IsCurved ? "is curved"
            : grid[axis].Stretching is not null ? "is stretched"
            : grid[axis].Cells == 1 ? "has one cell"
            : null;
        int Named(Entry item) => item.Choice(axes, k => $"{"xyz"[k]}") is var axis && Flaw(axis) is { } flaw
            ? throw item.Fault($"A spectrum needs a periodic axis of equal cells, and {"xyz"[axis]} {flaw}.")
            : axis;
        return (entry.IsPresent ? entry.AsBoolean : false) switch
        {
            false => [],
            true => axes.Where(axis => Flaw(axis) is null).ToArray() is [_, ..] suited
                ? suited
                : throw entry.Fault("A spectrum needs a periodic axis of equal cells, and the grid has none."),
            null => [.. entry.Items("true, false or a list of axes").Select(Named).Distinct().Order()],
        };
    }

    /// <summary>With none of three axes averaged, a wall's file has a row per cell, and must be asked for.</summary>
    private Face[] WallUnits(Entry entry)
    {
        Face[] walls = [.. grid.Ends<Boundary>().Where(end => end.End.IsNoSlip).Select(end => end.Face)];
        if (entry.AsBoolean == true && walls.Length == 0)
        {
            entry.Warn("This has no effect: the case has no no-slip wall.");
        }

        return entry.Optional?.Boolean() ?? grid.Axes.Count(axis => !axis.IsAveraged) < 3 ? walls : [];
    }
}
