using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// The budget of K = ½⟨ρv″·v″⟩, split as by Huang, Coleman and Bradshaw (J. Fluid Mech. 305, 1995). A term is positive
/// where it adds to K. None is found as what the others leave over, so their sum is a check.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="fluxes">Those whose stresses act on the flow.</param>
/// <param name="stirring">The power of a forcing that acts between steps, and so is in no rate, in W/kg.</param>
internal sealed class TurbulenceBudget(Grid grid, IReadOnlyList<DiffusiveFluxes> fluxes, double stirring)
    : MomentSet(grid)
{
    /// <summary>That of every term.</summary>
    public const string Unit = "W m-3";

    private readonly MeanSlopes[] slopes = SlopesOf(grid, isOfFlux: false);

    /// <summary>They reach no further than the others.</summary>
    private readonly MeanSlopes[] fluxSlopes = SlopesOf(grid, isOfFlux: true);

    public override IEnumerable<Sampled> Moments =>
    [
        .. Bounded.Select(n => Sampled.Product("p", V[n])),
        .. Bounded.Select(n => new Sampled($"rho {V[n]} kinetic", model => MassFluxOfEnergy(model.Flow, n))),
        new("div", model => Dilatation(model.Flow)),
        new("p div", model => model.Flow.Cell.Stored(model.Flow.Properties.Pressure) * Dilatation(model.Flow)),
        .. from n in Bounded
           from k in Axes
           from face in Sampled.Faces
           select new Sampled(JumpName(k, n, face), model => Jump(model.Flow, k, n, face)),
        .. fluxes.SelectMany(OfStress),
        .. OfChange("source", model => model.SourceRate),
        .. OfChange("rate", model => model.Rate),
    ];

    public override Box Around(Box box) => slopes.Aggregate(box, (wider, slope) => slope.Around(wider));

    public override IEnumerable<Statistic> Columns(Means means)
    {
        MeanField Divergence(Func<int, MeanField> flux) =>
            means.Total(Bounded, n => SlopeAlong(n, means, fluxSlopes, flux(n)));
        MeanField Along(Func<int, MeanField> vector, MeanField scalar) =>
            means.Total(Bounded, n => vector(n) * SlopeAlong(n, means, slopes, scalar));

        MeanField[] favre = [.. V.Select(means.Favre)];
        MeanField[] drift = [.. V.Select((u, k) => means[u] - favre[k])];
        MeanField Stress(int i, int j) => means.FavreFlux(V[Math.Min(i, j)], V[Math.Max(i, j)]);
        var energy = 0.5 * means.Total(Axes, k => Stress(k, k));
        var ofMean = 0.5 * means["rho"] * means.Total(favre, u => u * u);
        MeanField Triple(int n) => means[$"rho {V[n]} kinetic"] - favre[n] * (energy + ofMean)
            - means.Total(Axes, k => favre[k] * Stress(k, n));
        MeanField MeanForce(int k) => means.Total(fluxes, flux => means[ForceName(flux, k)]);

        (string Name, MeanField Value)[] terms =
        [
            ("production", -means.Total(Axes, k => Along(n => Stress(k, n), favre[k]))),
            .. fluxes.SelectMany(flux => Friction(flux, means)),
            ("turbulent_transport", -Divergence(Triple)),
            ("pressure_diffusion", -Divergence(n => means.Covariance("p", V[n]))),
            ("pressure_dilatation", means.Covariance("p", "div")),
            ("mass_flux", means.Total(Axes, k => drift[k] * MeanForce(k)) - Along(n => drift[n], means["p"])),
            ("convection", -Divergence(n => favre[n] * energy)),
            ("sources", Change("source", means) + stirring * means["rho"]),
        ];
        return
        [
            new("tke", "m2 s-2", energy / means["rho"]),
            .. terms.Select(term => new Statistic($"tke_{term.Name}", Unit, term.Value)),
            new("tke_residual", Unit, means.Total(terms, term => term.Value)),
            new("tke_rate", Unit, Change("rate", means) + stirring * means["rho"]),
        ];
    }

    private static MeanSlopes[] SlopesOf(Grid grid, bool isOfFlux) => [.. Enumerable.Range(0, grid.Dimensions)
        .Where(axis => !grid[axis].IsAveraged).Select(axis => new MeanSlopes(grid, axis, isOfFlux))];

    private static string JumpName(int k, int n, int face) => Sampled.FaceName($"jump_{"xyz"[k]}{"xyz"[n]}", face);

    private static string ForceName(DiffusiveFluxes flux, int k) => $"{flux.Prefix}friction_{"xyz"[k]}";

    private static Expr MassFluxOfEnergy(DiscreteFlow flow, int n) =>
        flow.Cell.State.Density * flow.Cell.State.Velocity[n] * flow.Cell.State.KineticEnergy;

    private static Expr Dilatation(DiscreteFlow flow) =>
        new VelocityGradient(new MolecularFluxes(flow).Velocity, flow.Mesh, flow.Scheme.Order).Divergence;

    /// <summary>What a component of the velocity gains across a face, over this cell's width or volume.</summary>
    private static Expr Jump(DiscreteFlow flow, int k, int n, int face)
    {
        var v = new MolecularFluxes(flow).Velocity[k];
        return flow.Mesh.Axes[n].PerVolume * (v.At(n, face + 1) - v.At(n, face));
    }

    /// <summary>A stress's force, that force's power, and the dissipation: half of τ·Δv/Δx on each face.</summary>
    private IEnumerable<Sampled> OfStress(DiffusiveFluxes flux)
    {
        Expr OverFaces(Model model, int k, Func<MeshAxis, int, Expr> weight) => Sum(
            from axis in model.Flow.Mesh.ActiveAxes
            from face in Sampled.Faces
            select weight(axis, face) * flux.Through(flux.Stress(model, axis)[k], axis, face));
        Expr Force(Model model, int k) => OverFaces(model, k, (axis, face) => (2 * face + 1) * axis.PerVolume);
        Expr Loss(Model model, int k) => OverFaces(model, k, (axis, face) => Jump(model.Flow, k, axis.Number, face));
        return
        [
            .. Axes.Select(k => new Sampled(ForceName(flux, k), model => Force(model, k))),
            new(
                $"{flux.Prefix}friction_power",
                model => Dot(model.Flow.Cell.StoredState.Velocity, Axes.Select(k => Force(model, k)))),
            new($"{flux.Prefix}dissipation", model => 0.5 * Sum(Axes.Select(k => Loss(model, k)))),
        ];
    }

    /// <summary>
    /// In each cell, v·(∇·τ) plus the dissipation is exactly a difference of τ·v on faces. So the diffusion only moves
    /// energy, and the dissipation is all that the scheme takes, from the shortest waves too.
    /// </summary>
    private (string, MeanField)[] Friction(DiffusiveFluxes flux, Means means)
    {
        var ofMean = 0.5 * means.Total(
            from n in Bounded from k in Axes from face in Sampled.Faces select (n, k, face),
            at => means[Sampled.FaceName(flux.StressName(at.k, at.n), at.face)] * means[JumpName(at.k, at.n, at.face)]);
        var dissipation = means[$"{flux.Prefix}dissipation"] - ofMean;
        var power = means[$"{flux.Prefix}friction_power"]
            - means.Total(Axes, k => means[V[k]] * means[ForceName(flux, k)]);
        return [($"{flux.Prefix}dissipation", -dissipation), ($"{flux.Kind.Stress}_diffusion", power + dissipation)];
    }

    private IEnumerable<Sampled> OfChange(string name, Func<Model, Amounts> rate) =>
    [
        new($"{name} rho", model => rate(model).Mass),
        .. V.Select((u, k) => new Sampled($"{name} rho {u}", model => rate(model)[Field.Momentum[k]])),
        new($"{name} kinetic", model => model.Flow.Cell.KineticEnergyChange(rate(model))),
    ];

    /// <summary>What a rate of the conserved state adds to ½⟨ρv·v⟩, less what it adds to ½ρ̄ṽ·ṽ.</summary>
    private MeanField Change(string name, Means means) => means[$"{name} kinetic"] - means.Total(
        V, u => means.Favre(u) * (means[$"{name} rho {u}"] - 0.5 * means.Favre(u) * means[$"{name} rho"]));
}
