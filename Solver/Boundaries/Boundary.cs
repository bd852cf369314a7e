using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// A kind of end. Convection sees the plain copy in the halo that <see cref="End.Halo"/> names. Diffusion sees what
/// the end makes of that copy, which by default has no gradient across the end.
/// </summary>
internal abstract record Boundary : End
{
    /// <summary>Its <c>type</c> in a case file.</summary>
    public string Type { get; init; } = "";

    /// <summary>The φ that the case gives for carried fields, by their names, in position and time.</summary>
    public IReadOnlyDictionary<string, Formula> Carried { get; init; } = new Dictionary<string, Formula>();

    /// <summary>Whether the fluid sticks to it. It then has columns for heat and work, and wall statistics.</summary>
    public virtual bool IsNoSlip => false;

    /// <summary>Whether it sets the temperature on its face, and not the heat flux.</summary>
    public virtual bool IsIsothermal => false;

    /// <summary>Whether entropy can leave through it, with heat or with mass.</summary>
    public virtual bool MayDrainEntropy => Halo != EdgeRule.Mirror;

    /// <summary>Its formulas in position and time, which are checked on its face.</summary>
    public virtual IEnumerable<Formula> Formulas => [];

    /// <summary>Those, and the values of carried fields.</summary>
    public IEnumerable<Formula> AllFormulas => Formulas.Concat(Carried.Values);

    /// <summary>The kinds of end that share its face. Most ends have all of it to themselves.</summary>
    public virtual IEnumerable<Patch> Patches => [new(this, 1)];

    /// <summary>Whether fluid is blown or sucked through it, as <see cref="Seepage"/> says.</summary>
    public virtual bool IsPorous => false;

    /// <summary>What enters through the face of a porous end, as the cell beside it sees that.</summary>
    public virtual Amounts Seepage(DiscreteFlow flow, Face face) => Amounts.None;

    /// <summary>1 where the nearest point of the face belongs to an end of some kind, and else 0.</summary>
    public Expr Where(DiscreteFlow flow, Face face, Func<Boundary, bool> isOfKind) =>
        Patches.All(patch => isOfKind(patch.End))
            ? 1
            : flow.OnFace(face, Sum(Patches.Where(patch => isOfKind(patch.End)).Select(patch => patch.Applies)));

    /// <summary>
    /// 1/H − 1, with the weight H of the <see cref="Closure"/> where the end is open, and else 0. The metrics of a
    /// curved face have one closure, so its closed patches share that.
    /// </summary>
    public Expr Gain(DiscreteFlow flow, Face face) =>
        Where(flow, face, end => flow.Grid[face.Axis].IsCurved ? Halo == EdgeRule.Repeat : end is OpenEnd)
        * flow.Mesh.ByDepth(face, depth => 1 / Closure.Weight(flow.Scheme.Order, depth) - 1);

    /// <summary>The velocity that diffusion sees in a cell of the halo, given the copy's.</summary>
    public virtual IReadOnlyList<Expr> VelocityBehind(DiscreteFlow flow, Face face, IReadOnlyList<Expr> copy) => copy;

    /// <summary>The temperature that diffusion sees in a cell of the halo, given the copy's.</summary>
    public virtual Expr TemperatureBehind(DiscreteFlow flow, Face face, Expr copy) => copy;

    /// <summary>Whether diffusion meets a given value of a carried field on its face. If not, none passes.</summary>
    public virtual bool Holds(Field field) => Carried.ContainsKey(field.Name);

    /// <summary>The φ that diffusion sees in a cell of the halo, given the copy's.</summary>
    public virtual Expr CarriedBehind(DiscreteFlow flow, Face face, Field field, Expr copy) =>
        Holds(field) ? 2 * flow.OnFace(face, Carried[field.Name].Value) - copy : copy;

    /// <summary>The φ of fluid that enters, in position, time and state: as given, or else the first value.</summary>
    public Expr Brings(DiscreteFlow flow, Face face, Field field) => Carried.TryGetValue(field.Name, out var given)
        ? flow.OnFace(face, given.Value)
        : field.Initial / Symbols.Density;

    /// <summary>A value of this cell, or in the halo what the ends make of it. In a corner they act in turn.</summary>
    public static Expr Extend(DiscreteFlow flow, Expr value, Func<Boundary, Face, Expr, Expr> behind) =>
        flow.Grid.Ends<Boundary>().Aggregate(
            value, (copy, end) => If(flow.Mesh.IsBehind(end.Face), behind(end.End, end.Face, copy), copy));
}
