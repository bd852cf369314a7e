using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The spectra that the statistics gather along an axis, where the velocity varies most.</summary>
internal sealed class MeanSpectra(Overlay overlay)
{
    private readonly Units units = overlay.Units;

    public IEnumerable<Figure> Figures() =>
        from run in overlay.Runs
        from axis in Enumerable.Range(0, 3)
        let table = run.Table(run.Folder.Spectra(axis))
        where table.Count > 0
        from figure in Of(run, "xyz"[axis], table)
        select figure;

    private IEnumerable<Figure> Of(Run run, char axis, Columns table)
    {
        double[] k = table["wavenumber"];
        string[] components = [.. "xyz".Select(i => $"velocity_{i}{i}").Where(table.Has)];
        int modes = Array.IndexOf(k, 0.0, 1) is > 0 and var next ? next : k.Length;
        int[] rows = Enumerable.Range(0, k.Length).Chunk(modes)
            .MaxBy(place => components.Sum(column => place.Sum(row => table[column][row])))![1..];
        double[] Column(string name) => Array.ConvertAll(rows, row => table[name][row]);
        string place = string.Concat("xyz".Where(name => table.Has($"{name}") && rows.Length > 0)
            .Select(name => $", {name} = {units.Length(run, table[$"{name}"][rows[0]])}"));
        var suffix = overlay.Suffixes(run);
        Chart Spectrum(string name, string words, Unit unit, IEnumerable<(string Column, Label? Legend)> curves) => new(
            $"mean-spectrum-{axis}-{Overlay.Slug(name)}{suffix.Name}",
            $"Mean spectrum of {words} along {axis}{place}.{suffix.Caption}",
            new Ruler(units.Wavenumber.Title, IsLogarithmic: true),
            new Ruler(unit.Title, IsLogarithmic: true),
            [.. curves.Select(curve => new Curve(
                curve.Legend, units.Wavenumber.Of(run, Column("wavenumber")), unit.Of(run, Column(curve.Column))))]);
        var variance = Unit.Plain("Variance per wavenumber, in SI units");
        return table.Names.SkipWhile(name => name != "temperature")
            .Select(name => Spectrum(name, name.Replace('_', ' '), variance, [(name, null)]))
            .Prepend(Spectrum(
                "velocity", "the velocity", units.Spectrum, components.Select(c => (c, (Label?)$"*E*_{{{c[^2..]}}}"))));
    }
}
