using ClusterFlow.Solver.Fields;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// A first state that no formula gives. Each cell keeps its own in fields that never change, and so do checkpoints.
/// </summary>
internal static class KeptState
{
    /// <summary>As a sponge's target, in the variables of those fields.</summary>
    public static SpongeTarget AsTarget(TermInput input)
    {
        var (fluid, rho) = (input.Fluid.Properties, Symbols.Density);
        Expr[] v = [.. Symbols.Velocity.Take(input.Grid.Dimensions)];
        var amounts = Amounts.OfFlow(rho, v.Select(u => rho * u), rho * (fluid.InternalEnergy + 0.5 * Dot(v, v)))
            + rho * Amounts.Of(Field.OfSpecies(fluid), fluid.Fractions);
        var kept = new List<Field>();
        Expr Keep(string name, Expr value)
        {
            kept.Add(new($"first_{name}", FieldRole.Own) { Initial = value });
            return VariableOf(kept[^1]);
        }

        Field[] fields = [.. Field.OfFlow(v.Length), .. Field.OfSpecies(fluid)];
        Expr[] variables = [.. fields.Select(field => Keep(field.Name, amounts[field]))];
        var pressure = input.Scheme.CarriesPressure ? Keep("pressure", fluid.Pressure) : 0;
        return new(Amounts.Of(fields, variables), pressure, []) { Kept = kept };
    }

    /// <summary>A value in the variables of some kept fields, at this cell.</summary>
    public static Expr Read(DiscreteFlow flow, IReadOnlyList<Field> kept, Expr value) =>
        value.Substitute([.. kept.Select(VariableOf)], [.. kept.Select(field => flow.Cell.Conserved[field])]);

    private static Expr VariableOf(Field field) => Expr.Variable($"<{field.Name}>");
}
