using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>Slices and spectra of each run's snapshot nearest to a time in the report's unit, or its last.</summary>
internal sealed class FlowFields(Overlay overlay, double? time)
{
    /// <summary>Shells with less than this share of the largest energy are left out as empty.</summary>
    private const double Noise = 1e-14;

    private readonly Units units = overlay.Units;

    public IEnumerable<Figure> Slices()
    {
        var figures = new CutFigures(overlay);
        var cuts = overlay.Runs.SelectMany(run => Read(run, file =>
            file.Cuts().Select(cut => new RunCut(run, cut, units.Remark(run, file)) { Time = file.Time }))).ToList();
        return figures.Of("slice", cuts).Concat(figures.Streamlines("streamlines", cuts));
    }

    public IEnumerable<Figure> Spectrum()
    {
        var spectra = overlay.Runs
            .Where(run => run.Grid is { Dimensions: > 1, Mapping: null } grid && EnergySpectrum.Suits(grid))
            .SelectMany(run => Read(run, snapshot => SpectrumOf(run, snapshot))).ToList();
        string moments = string.Join(" and ", spectra.Select(spectrum => spectrum.Moment).Distinct());
        var chart = new Chart(
            "spectrum",
            $"Spectrum of ½|v|², summed over shells, at {moments}.",
            new Ruler(units.Wavenumber.Title, IsLogarithmic: true),
            new Ruler(units.Spectrum.Title, IsLogarithmic: true),
            [.. spectra.Select(spectrum => spectrum.Curve)]);
        bool isSpatial = overlay.Runs.All(run => run.Grid?.Dimensions == 3);
        return [isSpatial && !chart.IsEmpty ? chart.With([Kolmogorov(chart.Curves[0])]) : chart];
    }

    /// <summary>The slope of an inertial range, a little above a spectrum.</summary>
    private static Curve Kolmogorov(Curve spectrum)
    {
        const double slope = -5.0 / 3;
        double height = 2 * spectrum.X.Zip(spectrum.Y, (k, energy) => energy / Math.Pow(k, slope)).Max();
        double[] ends = [spectrum.X[0], spectrum.X[^1]];
        return new("*k*^{−5/3}", ends, Array.ConvertAll(ends, k => height * Math.Pow(k, slope))) { IsReference = true };
    }

    private IEnumerable<(Curve Curve, string Moment)> SpectrumOf(Run run, Snapshot snapshot)
    {
        string[] components = [.. snapshot.Fields.Intersect(["velocity_x", "velocity_y", "velocity_z"])];
        if (components.Length == 0 || snapshot.Size != run.Grid!.Cells)
        {
            yield break;
        }

        var spectrum = new EnergySpectrum(run.Grid);
        Array.ForEach(components, component => spectrum.Add(box => snapshot.Read(component, box)));
        double[] energies = units.Spectrum.Of(run, spectrum.Energies);
        double least = Noise * energies.DefaultIfEmpty().Max();
        double[] Kept(double[] values) => [.. values.Where((_, shell) => energies[shell] > least)];
        if (least > 0)
        {
            var curve = overlay.CurveOf(run, Kept(units.Wavenumber.Of(run, spectrum.Wavenumbers)), Kept(energies));
            yield return (curve, units.Moment(run, snapshot.Time));
        }
    }

    private List<T> Read<T>(Run run, Func<Snapshot, IEnumerable<T>> read) =>
        run.FromSnapshot(time * units.Time.Size(run), snapshot => read(snapshot).ToList()) ?? [];
}
