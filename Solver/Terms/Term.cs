using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// One part of the equations, written for one cell. It overrides what it has, and the model adds up all terms.
/// </summary>
internal abstract record Term
{
    /// <summary>Those that it adds to mass, momentum and energy.</summary>
    public virtual IEnumerable<Field> Fields => [];

    /// <summary>Whether it can take entropy out of the fluid by right, as cooling does.</summary>
    public virtual bool MayDrainEntropy => false;

    /// <summary>
    /// F(uᵢ, uᵢ₊ᵣ), between this cell and the one at a distance r along an axis. The rate is
    /// −(2/Δx) Σ aᵣ [F(uᵢ, uᵢ₊ᵣ) − F(uᵢ₋ᵣ, uᵢ)], with the weights aᵣ of the central first derivative.
    /// </summary>
    public virtual Amounts PairFlux(DiscreteFlow flow, MeshAxis axis, int distance) => Amounts.None;

    /// <summary>A convective flux on the face after this cell. The rate is its plain difference over Δx.</summary>
    public virtual Amounts GatheredFlux(DiscreteFlow flow, MeshAxis axis) => Amounts.None;

    /// <summary>A flux on the face after this cell, whose divergence is a <see cref="Staggered"/> one.</summary>
    public virtual Amounts FaceFlux(DiscreteFlow flow, MeshAxis axis) => Amounts.None;

    /// <summary>A diffusive flux on that face, of second order. The rate is its plain difference over Δx.</summary>
    public virtual Amounts CompactFlux(DiscreteFlow flow, MeshAxis axis) => Amounts.None;

    /// <summary>What it adds per unit volume and time.</summary>
    public virtual Amounts Source(DiscreteFlow flow) => Amounts.None;

    /// <summary>The rates of all terms together, with those of its own fields that follow from them.</summary>
    public virtual Amounts Complete(DiscreteFlow flow, Amounts rate) => rate;

    /// <summary>What it sets in each cell after every stage, from that cell alone; or null.</summary>
    public virtual Settlement? Settle(DiscreteFlow flow) => null;

    /// <summary>How fast it acts in this cell, which limits the step.</summary>
    public virtual Rates Rates(DiscreteFlow flow) => new();

    /// <summary>Its columns in the diagnostics.</summary>
    public virtual IEnumerable<Column> Columns(DiscreteFlow flow) => [];

    /// <summary>The case's formulas that it uses, at this cell. Each sweep checks their values.</summary>
    public virtual IEnumerable<Formula> Formulas(DiscreteFlow flow) => [];
}

/// <summary>New values for some fields of a cell, and the temperature that goes with them.</summary>
internal sealed record Settlement(IReadOnlyList<(Field Field, Expr Value)> Values, Expr Temperature);
