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
        section.WithKeys("start_time", "every_steps", "budget", "wall_units", "table");
        double start = section["start_time"].IsPresent ? scope.NotNegative(section["start_time"]) : 0;
        if (start > time.End)
        {
            section["start_time"].Warn($"The run ends before this, at {time.End} s, so it gathers no statistics.");
        }

        var request = new StatisticsRequest { HasBudget = section["budget"].Optional?.Boolean() ?? false };
        var names = Profiles.HeadingsOf(problem with { Statistics = request }).Select(column => column.Name);
        if (names.Concat(["x", "y", "z"]).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw section.Fault($"Two columns of the statistics would be named {twice}. Rename the scalar.");
        }

        return new(start, section["every_steps"].IsPresent ? scope.Count(section["every_steps"]) : 10)
        {
            Request = request,
            HasTable = section["table"].Optional?.Boolean() ?? true,
            WallUnits = WallUnits(section["wall_units"]),
        };
    }

    /// <summary>With ends on three axes, each wall's file has a row for every cell, so it must be asked for.</summary>
    private Face[] WallUnits(Entry entry)
    {
        Face[] walls = [.. grid.Ends<Boundary>().Where(end => end.End.IsNoSlip).Select(end => end.Face)];
        if (entry.AsBoolean == true && walls.Length == 0)
        {
            entry.Warn("This has no effect: the case has no no-slip wall.");
        }

        return entry.Optional?.Boolean() ?? grid.Axes.Count(axis => !axis.IsPeriodic) < 3 ? walls : [];
    }
}
