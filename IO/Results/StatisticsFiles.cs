using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Output;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Results;

/// <summary>Writes the statistics so far to the files that a case asks for.</summary>
internal sealed class StatisticsFiles(Case setup, OutputFolder folder, ICommunicator ranks)
{
    private readonly Grid grid = setup.Problem.Grid;

    /// <summary>Collective. Writes nothing before the first sample.</summary>
    public void Write(Statistics statistics, long step, double time)
    {
        if (statistics.Weight == 0)
        {
            return;
        }

        var (settings, profiles) = (setup.Output.Statistics!, statistics.Profiles());
        double averagingTime = Math.Min(statistics.Window.Until, time) - statistics.Window.From;
        new MeanFieldsFile(grid, ranks).Write(folder.MeanFields, profiles, step, time, averagingTime);
        ranks.OnFirst(folder.MeanFieldsIndex, () => Xdmf.Write(folder.MeanFieldsIndex, folder.MeanFields, setup.Title));
        if (settings.HasTable)
        {
            WriteTable(profiles);
        }

        foreach (var wall in settings.WallUnits)
        {
            WriteWallUnits(profiles, wall);
        }

        foreach (var spectra in statistics.Spectra)
        {
            WriteSpectra(profiles, spectra, statistics.Weight);
        }

        var summary = Summary(profiles, averagingTime);
        ranks.OnFirst(folder.StatisticsSummary, () => Disk.Replace(folder.StatisticsSummary, JsonText.Of(summary)));
    }

    private static JsonObject Summary(Profiles profiles, double averagingTime) => new()
    {
        ["averaging_time"] = averagingTime,
        ["walls"] = new JsonObject(
            profiles.Walls.Select(wall => KeyValuePair.Create(wall.Name, (JsonNode?)Summary(wall)))),
    };

    private static JsonObject Summary(WallStatistics wall)
    {
        var summary = new JsonObject
        {
            ["shear"] = JsonText.Number(wall.Shear),
            ["heat_flux"] = JsonText.Number(wall.HeatFlux),
            ["density"] = JsonText.Number(wall.Density),
            ["viscosity"] = JsonText.Number(wall.Viscosity),
            ["friction_velocity"] = JsonText.Number(wall.FrictionVelocity),
            ["friction_reynolds_number"] = JsonText.Number(wall.FrictionReynoldsNumber),
        };
        foreach (var (name, flux) in wall.CarriedFluxes)
        {
            summary[$"{name}_flux"] = JsonText.Number(flux);
        }

        return summary;
    }

    private void WriteTable(Profiles profiles) => PiecewiseTable.Write(
        folder.StatisticsTable,
        profiles.Places.Pieces(PiecewiseTable.RowsAtOnce),
        box => [.. Coordinates(box, box.Cells), .. profiles.ColumnsIn(box).Select(one => (one.Name, one.Values))],
        ranks);

    private void WriteWallUnits(Profiles profiles, Face wall)
    {
        var units = new WallUnits(setup.Problem, wall, profiles);
        PiecewiseTable.Write(
            folder.WallUnits(wall),
            profiles.Places.Bundles(wall.Axis, PiecewiseTable.RowsAtOnce),
            box => [.. Coordinates(box, units.Lines(box).SelectMany(line => line)), .. units.ColumnsIn(box)],
            ranks);
    }

    private void WriteSpectra(Profiles profiles, Spectra spectra, double weight) => PiecewiseTable.Write(
        folder.Spectra(spectra.Axis),
        spectra.Bins.Bundles(spectra.Axis, PiecewiseTable.RowsAtOnce),
        box =>
        [
            .. Coordinates(box, box.Lines(spectra.Axis).SelectMany(line => line)),
            .. spectra.ColumnsIn(box, weight, profiles),
        ],
        ranks);

    /// <summary>Of some places in a box. Along an averaged axis, the box may count modes instead of cells.</summary>
    private IEnumerable<(string Name, double[] Values)> Coordinates(Box box, IEnumerable<Index3> places)
    {
        var cells = box.IsEmpty ? box : PeriodicSum.PlacesOf(grid, box);
        var centres = new GridPoints(grid).Centres(cells);
        Point Centre(Index3 place) => centres[cells.OffsetOf(PeriodicSum.PlacesOf(grid, new Box(place, place)).Start)];
        Point[] positions = [.. places.Select(Centre)];
        return from axis in Enumerable.Range(0, grid.Dimensions)
               where !grid[axis].IsAveraged
               select ($"{"xyz"[axis]}", Array.ConvertAll(positions, position => position[axis]));
    }
}
