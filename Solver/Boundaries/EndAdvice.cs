using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>Warns of ends that are ill-posed or fragile, alone or together, as they are at the start.</summary>
/// <param name="ends">Each end or patch of a case, with what it was read from.</param>
internal sealed class EndAdvice(IReadOnlyList<(EndInput Input, Boundary End)> ends)
{
    /// <summary>A slower flow through an end is round-off or a wave, and no stream.</summary>
    private const double LeastMach = 1e-3;

    /// <summary>So many points of an end tell how fast it is, and cost no time.</summary>
    private const int MostPoints = 16;

    public void Give()
    {
        foreach (var (input, end) in ends)
        {
            WarnOfNoPlace(input);
            if (end is Outflow { Beyond.Temperature: null })
            {
                WarnOfBackflow(input);
            }
            else if (end is Inflow inflow)
            {
                WarnOfSpeed(input, inflow);
            }
        }

        WarnOfFreePressure();
        WarnOfFreeVelocity();
    }

    private static void WarnOfNoPlace(EndInput input)
    {
        if (input.Applies.Value != 1 && !input.Applies.DependsOn(Symbols.Time) && input.Points.Count == 0)
        {
            input.End.Warn("This patch has no cell: a cell takes the first patch whose where holds at its centre.");
        }
    }

    /// <summary>The Mach numbers, inward, of a state that crosses an end at some velocity.</summary>
    private static List<double> InwardMach(EndInput input, GivenState state, Expr velocity)
    {
        var all = input.Points;
        var points = all.Where((_, index) => index % (all.Count / MostPoints + 1) == 0);
        double At(Expr property, double[] point) => input.Start.Property(property, state, point);
        double Speed(double[] point) => input.Face.Inward * FirstFlow.Values(
            velocity.DependsOn(Symbols.Density)
                ? velocity.Substitute([Symbols.Density], [At(Symbols.Density, point)])
                : velocity,
            [point])[0];
        return [.. points.Select(
            point => Speed(point) is not 0 and var speed ? speed / At(input.Fluid.Properties.SoundSpeed, point) : 0)];
    }

    private static List<double> InwardMach(EndInput input, Inflow inflow) =>
        InwardMach(input, inflow.Beyond, input.Across(inflow.MeanVelocity(input.Face, input.Grid)));

    private static void WarnOfBackflow(EndInput input)
    {
        var initial = input.Start.Initial;
        var across = input.Across(initial.Velocity.Select(part => part.Value));
        if (InwardMach(input, initial, across).DefaultIfEmpty().Average() is > LeastMach and < 1)
        {
            input.End.Warn(
                $"The flow enters through the outflow at {input.Face.Name}, which does not know what comes in, so it " +
                "may drift or grow. Use an inflow or a far-field, or give the outflow a pressure and a temperature.");
        }
    }

    private static void WarnOfSpeed(EndInput input, Inflow inflow)
    {
        var velocity = input.Across(inflow.MeanVelocity(input.Face, input.Grid));
        if (velocity.DependsOn(Symbols.Time) || InwardMach(input, inflow) is not [_, ..] mach)
        {
            return;
        }

        if (mach.Max() <= 0 && mach.Min() < 0)
        {
            input.End.Warn(
                $"This inflow points out of the domain: at {input.Face.Name} a flow enters with a " +
                $"{(input.Face.IsMin ? "positive" : "negative")} velocity, or a positive mass_flux. To draw fluid " +
                "off, use an outflow with a pressure, or a wall with suction.");
        }
        else if (mach.Max() > 1 && !inflow.Beyond.IsComplete)
        {
            input.End.Warn(
                $"This inflow is supersonic, at Mach {mach.Max():G3}, so nothing inside can set its pressure. Give " +
                "it a pressure too.");
        }
        else if (mach.Max() < 1 && inflow.Beyond.IsComplete)
        {
            input.End.Warn(
                $"This inflow is subsonic, at Mach {mach.Max():G3}, so the flow inside sets its pressure, and it " +
                $"holds only its {(inflow.Beyond.Temperature is null ? "density" : "temperature")}. Give the " +
                "pressure to an outflow, or use a far-field.");
        }
    }

    private void WarnOfFreePressure()
    {
        bool HoldsPressure(EndInput input, Boundary end) => end switch
        {
            Inflow inflow => InwardMach(input, inflow).Exists(mach => mach >= 1),
            _ => end is FarField or Outflow { Beyond.Pressure: not null },
        };

        var fed = ends.Where(end => end.End is Inflow or Reservoir).ToList();
        var bare = ends.Where(end => end.End is Outflow).ToList();
        if (fed is [var (_, feed), ..] && bare is [var (outflow, _), ..]
            && !ends.Any(end => HoldsPressure(end.Input, end.End)))
        {
            outflow.End.Warn(
                $"No outflow holds a pressure, so the {(feed is Reservoir ? "flow rate" : "pressure")} depends on " +
                "the start and may drift. Unless the flow leaves faster than sound, give this one a pressure.");
        }
        else if (fed is [(var inflow, Inflow)] && ends.Count(end => end.End is OpenEnd or { IsPorous: true }) == 1)
        {
            inflow.End.Warn("What enters cannot leave, so the pressure will rise. Add an outflow with a pressure.");
        }
    }

    private void WarnOfFreeVelocity()
    {
        var held = ends.Where(end => end.End is Outflow { Beyond.Pressure: not null })
            .Select(end => end.Input).ToList();
        bool IsOpposed(Face face) => held.Exists(other => other.Face == face with { IsMin = !face.IsMin });
        if (!ends.Any(end => end.End is OpenEnd and not Outflow) && held.Find(end => IsOpposed(end.Face)) is { } first)
        {
            first.End.Warn(
                $"Both ends of {"xyz"[first.Face.Axis]} hold a pressure and none a velocity, so only friction " +
                "decides the flow between them. Use a far-field, or an inflow, which may have a total_pressure.");
        }
    }
}
