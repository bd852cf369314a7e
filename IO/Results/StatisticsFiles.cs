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
        box => [.. Coordinates(box.Cells), .. profiles.ColumnsIn(box).Select(column => (column.Name, column.Values))],
        ranks);

    private void WriteWallUnits(Profiles profiles, Face wall)
    {
        var units = new WallUnits(setup.Problem, wall, profiles);
        PiecewiseTable.Write(
            folder.WallUnits(wall),
            profiles.Places.Bundles(wall.Axis, PiecewiseTable.RowsAtOnce),
            box => [.. Coordinates(units.Lines(box).SelectMany(line => line)), .. units.ColumnsIn(box)],
            ranks);
    }

    private void WriteSpectra(Profiles profiles, Spectra spectra, double weight) => PiecewiseTable.Write(
        folder.Spectra(spectra.Axis),
        spectra.Bins.Bundles(spectra.Axis, PiecewiseTable.RowsAtOnce),
        box =>
        [
            .. Coordinates(box.Lines(spectra.Axis).SelectMany(line => line)),
            .. spectra.ColumnsIn(box, weight, profiles),
        ],
        ranks);

    private IEnumerable<(string Name, double[] Values)> Coordinates(IEnumerable<Index3> places) =>
        from axis in Enumerable.Range(0, grid.Dimensions)
        where !grid[axis].IsPeriodic
        let centres = grid[axis].Centres()
        select ($"{"xyz"[axis]}", places.Select(place => centres[place[axis]]).ToArray());
}
