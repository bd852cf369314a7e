using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial.Eddies;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>initial</c>: a flow, and the turbulence that is added to it.</summary>
internal static class InitialReader
{
    public static FlowFormulas Read(Entry section, Scope scope, Grid grid, string folder)
    {
        var flow = section["file"].IsPresent
            ? InitialFileReader.Read(section, scope, grid, folder)
            : FlowReader.Read(section, scope, grid.Dimensions, Place.Initial(grid.Dimensions), "file", "turbulence");
        return flow with
        {
            Turbulence = section["turbulence"].IsPresent ? ReadTurbulence(section["turbulence"], scope, grid) : null,
        };
    }

    private static InitialTurbulence ReadTurbulence(Entry section, Scope scope, Grid grid)
    {
        section.WithKeys("spectrum", "rms_velocity", "seed");
        var entry = section["spectrum"].Required("a formula for E(k), such as \"k^4 * exp(-2 * (k/4)^2)\"");
        scope.HasSpectrum = true;
        var spectrum = scope.Formula(entry, Place.Spectrum);
        var shells = new Shells(section.Blame(() => BentVelocity.Unbent(grid)));
        if (grid.Dimensions == 1 || shells.Last == 0)
        {
            throw section.Fault(grid.Dimensions == 1
                ? "Turbulence needs two or three axes: along one, only a uniform velocity is free of divergence."
                : "No wave fits this grid: its widest cell is over half as wide as the domain is long.");
        }

        if (entry.Blame(() => shells.Energies(spectrum)).Max() == 0)
        {
            throw entry.Fault(
                $"This is 0 at every wavenumber of the grid, from {shells.Spacing:G6} to " +
                $"{shells.Last * shells.Spacing:G6}. k is in rad/m.");
        }

        var (rms, seed) = (section["rms_velocity"], section["seed"]);
        return new(spectrum, rms.IsPresent ? scope.NotNegative(rms) : null, !seed.IsPresent ? 1 : (int)Numbers.Checked(
            seed,
            scope.Number(seed),
            number => number is >= 0 and <= int.MaxValue && double.IsInteger(number),
            $"a whole number from 0 to {int.MaxValue}"));
    }
}
