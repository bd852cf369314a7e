using ClusterFlow.Solver.Fields;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// An end that fluid and sound pass. Its halo repeats the last cell, whose rate is split into waves: those that leave
/// stay as the scheme found them, and the end sets those that enter (Poinsot and Lele 1992,
/// doi:10.1016/0021-9991(92)90046-2). It keeps no state of its own.
/// </summary>
internal abstract record OpenEnd : Boundary
{
    /// <summary>Of c/L. A faster pull reflects more sound, and a slower one lets the mean drift for longer.</summary>
    private const double UsualRelaxation = 0.5;

    /// <summary>The rate in 1/s at which it pulls towards what it holds, if the case gives one.</summary>
    public double? Relaxation { get; init; }

    public override EdgeRule Halo => EdgeRule.Repeat;

    /// <summary>In a corner of open ends, one that drives the flow has the last word.</summary>
    public virtual bool DrivesFlow => false;

    /// <summary>That of the fluid beyond it, in position and time.</summary>
    protected abstract IReadOnlyList<Expr> Composition { get; }

    /// <summary>The waves of the cell beside it, given those that the scheme found.</summary>
    public abstract Waves Impose(EndCell cell, Waves found);

    /// <summary>
    /// What it adds to φ̇ of a carried field in that cell. This makes the flux through the face upwind, so just as much
    /// enters as the fluid brings.
    /// </summary>
    public virtual Expr Admit(EndCell cell, Field field) =>
        cell.Renewal * (cell.Value(Brings(cell.Flow, cell.Face, field)) - cell.Medium.PerMass(field));

    /// <summary>The same for the mass fraction of each species but the last.</summary>
    public virtual IEnumerable<Expr> AdmitSpecies(EndCell cell) =>
        Composition.Zip(cell.Medium.State.Composition, (given, own) => cell.Renewal * (cell.Value(given) - own));

    public override bool Holds(Field field) => DrivesFlow && base.Holds(field);

    /// <summary>How fast it acts on that cell in 1/s, as far as the step that waves allow does not cover it.</summary>
    public virtual Expr Stiffness(EndCell cell) => Relaxation ?? 0;

    protected static double? ReadRelaxation(EndInput input) =>
        !input.End["relaxation"].IsPresent ? null
        : input.End["relaxation"].Number() is >= 0 and var rate ? rate
        : throw input.End["relaxation"].Fault("A relaxation is a rate in 1/s, and cannot be negative.");

    /// <summary>The wave that leaves, unless the flow enters too fast for it: then nothing is known of it.</summary>
    protected static Expr Outgoing(EndCell cell, Waves found) => If(cell.Mach < -1, 0, found.Outgoing);

    /// <summary>The K in q̇ = K (q∞ − q).</summary>
    protected Expr Pull(EndCell cell) =>
        Relaxation ?? UsualRelaxation / cell.Flow.Grid.LengthAlong(cell.Face.Axis) * cell.Medium.SoundSpeed;
}
