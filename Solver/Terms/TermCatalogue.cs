using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Terms;

/// <summary>The terms that a case may have. They are added in this order, and so are their columns.</summary>
internal static class TermCatalogue
{
    private static readonly TermKind[] Kinds =
    [
        new(input => input.Scheme.Dissipation == Dissipation.Shock ? new ShockCapturing() : new Convection()),
        new(input => input.Fluid.IsDiffusive ? new Diffusion() : null),
        new(SpeciesDiffusion.Read),
        new(input => input.Fluid.Properties.Mixture is { } mixture ? new SpeciesCensus(mixture) : null),
        new(input => input.Scheme.Dissipation == Dissipation.LaxFriedrichs ? new LaxFriedrichs() : null),
        new(input => input.Scheme.CapturesShocks ? new StateCensus() : null),
        new(input => input.Scheme.CarriesPressure ? new PressureInterfaces(input.Fluid.Properties) : null),
        new(VolumeSources.Read, "sources.body_force", "sources.gravity", "sources.heating"),
        new(Gravity.Read, "sources.gravity"),
        new(BulkForcing.Read, "sources.bulk_mass_flux"),
        new(Sponges.Read, "sponges"),
        new(WallCurvature.Read),
        new(RandomForcing.Read, "sources.forcing"),
        new(EddyViscosity.Read, "les"),
        new(PassiveScalars.Read, PassiveScalars.Key),
    ];

    public static IReadOnlyList<Term> Read(TermInput input) =>
        [.. Kinds.Select(kind => kind.Read(input)).OfType<Term>()];

    /// <summary>The keys that terms read in a section of a case, or with "" at its top level.</summary>
    public static IEnumerable<string> KeysIn(string section)
    {
        string prefix = section is "" ? "" : $"{section}.";
        return Kinds.SelectMany(kind => kind.Paths)
            .Where(path => path.StartsWith(prefix, StringComparison.Ordinal))
            .Select(path => path[prefix.Length..].Split('.')[0])
            .Distinct();
    }

    /// <summary>How to read a term, which is null if the case has none, and the keys that belong to it.</summary>
    private sealed record TermKind(Func<TermInput, Term?> Read, params string[] Paths);
}

/// <summary>A whole case, and the parts of it that are read before the terms.</summary>
internal sealed record TermInput(ISetting Case, Fluid Fluid, Grid Grid, Scheme Scheme);
