using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Terms;

/// <summary>An amount φ per unit mass that the fluid carries and does not feel: ρ Dφ/Dt = ∇·(ρD ∇φ) + ρS.</summary>
/// <param name="Field">It holds ρφ.</param>
/// <param name="Diffusivity">D, in m²/s.</param>
/// <param name="Source">S, per second. It may depend on every scalar.</param>
internal sealed record PassiveScalar(Field Field, Formula? Diffusivity, Formula? Source)
{
    /// <summary>What stands for φ in a case's formulas.</summary>
    public static Expr Symbol(string name) => Expr.Variable($"the scalar {name}");
}

/// <summary>The diffusion and the sources of a case's scalars. Convection carries them as it does any field.</summary>
internal sealed record PassiveScalars(IReadOnlyList<PassiveScalar> All) : Term
{
    public const string Key = "scalars";

    public override IEnumerable<Field> Fields => All.Select(scalar => scalar.Field);

    private IEnumerable<PassiveScalar> Diffusing => All.Where(scalar => scalar.Diffusivity is { Value.Value: not 0 });

    private Expr[] Unknowns => [.. All.Select(scalar => PassiveScalar.Symbol(scalar.Field.Name))];

    public static PassiveScalars? Read(TermInput input) => input.Case[Key].Keys is { Count: > 0 } names
        ? new([.. names.Select(name => ReadOne(name, input.Case[Key][name]))])
        : null;

    public override Amounts FaceFlux(DiscreteFlow flow, MeshAxis axis) => flow.Scheme.CapturesShocks
        ? Amounts.None
        : Fick(flow, (field, coefficient) => new MolecularFluxes(flow).Spreading(field, coefficient, axis));

    /// <summary>Only the second-order flux keeps a scalar within its bounds.</summary>
    public override Amounts CompactFlux(DiscreteFlow flow, MeshAxis axis)
    {
        var fluxes = new MolecularFluxes(flow);
        Expr Spreading(Field field, Expr coefficient) => Mean(coefficient.Stored(), coefficient.At(axis.Number, 1))
            * fluxes.Slope(fluxes.PerMass(field), axis, end => end.Holds(field));
        return flow.Scheme.CapturesShocks ? Fick(flow, Spreading) : Amounts.None;
    }

    public override Amounts Source(DiscreteFlow flow) => Amounts.Total(All.Select(
        scalar => Amounts.Of(scalar.Field, flow.Cell.StoredState.Density * InCell(flow, scalar.Source?.Value ?? 0))));

    public override Rates Rates(DiscreteFlow flow)
    {
        var felt = Diffusing.Select(scalar => Diffusion.OnFaces(flow, Coefficient(flow, scalar))).DefaultIfEmpty(0);
        var sources = All.Select(scalar => scalar.Source?.Value ?? 0).ToList();
        var stiffness = sources.Select(source => Sum(Unknowns.Select(phi => Abs(source.Derivative(phi)))));
        return new Rates
        {
            CarriedDiffusion = Diffusion.DecayRate(flow, felt.Aggregate(Max) / flow.Cell.StoredState.Density)
                + (flow.Scheme.CapturesShocks ? BoundedTransport.DecayRate(flow) : 0),
            SourceStiffness = SourceRates.Finite(InCell(flow, stiffness.Aggregate(Max))),
            SourcePace = SourceRates.Finite(InCell(flow, SourceRates.Frequency(sources))),
        };
    }

    public override IEnumerable<Column> Columns(DiscreteFlow flow) => Fields.SelectMany(field =>
    {
        var phi = flow.Cell.PerMass(field).Stored();
        var square = Column.Integral($"{field.Name}_squared_total", flow.Mesh, flow.Cell.Conserved[field] * phi);
        return Column.Extrema(field.Name, phi).Append(square);
    });

    /// <summary>A scalar without a value spoils its source, so it is the first to be blamed.</summary>
    public override IEnumerable<Formula> Formulas(DiscreteFlow flow) => All
        .SelectMany(scalar => new[] { scalar.Source, scalar.Diffusivity }.OfType<Formula>())
        .Select(formula => formula with { Value = InCell(flow, formula.Value) })
        .Concat(Fields.Select(field => new Formula($"{Key}.{field.Name}", flow.Cell.Conserved[field])));

    private static PassiveScalar ReadOne(string name, ISetting setting)
    {
        setting.WithKeys("initial", "diffusivity", "source");
        var initial = setting["initial"].Formula(Variables.SpaceTimeAndState)?.Value ?? 0;
        var diffusivity = setting["diffusivity"].Formula(Variables.SpaceTimeAndState, Sign.NotNegative);
        if (diffusivity?.Value.Value < 0)
        {
            throw setting["diffusivity"].Fault($"This must be 0 or more, but is {diffusivity.Value}.");
        }

        var first = Symbols.Density * initial.Substitute([Symbols.Time], [0]);
        return new(
            new Field(name, FieldRole.Carried) { Initial = first },
            diffusivity,
            setting["source"].Formula(Variables.SpaceTimeStateAndScalars));
    }

    /// <summary>ρD.</summary>
    private static Expr Coefficient(DiscreteFlow flow, PassiveScalar scalar) =>
        flow.Here(Symbols.Density * scalar.Diffusivity!.Value, flow.Cell.State);

    private Amounts Fick(DiscreteFlow flow, Func<Field, Expr, Expr> coefficientTimesGradient) => Amounts.Total(
        Diffusing.Select(
            scalar => Amounts.Of(scalar.Field, -coefficientTimesGradient(scalar.Field, Coefficient(flow, scalar)))));

    private Expr InCell(DiscreteFlow flow, Expr formula) => flow.Here(formula, flow.Cell.StoredState)
        .Substitute(Unknowns, [.. Fields.Select(field => flow.Cell.PerMass(field).Stored())]);
}
