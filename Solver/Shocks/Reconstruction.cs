using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// The two states on the face after this cell, by <see cref="WenoZ"/> on the amplitudes of the waves. The energy is
/// reconstructed too, with the contact wave's weights: taking it from the equation of state, or from a frozen γ, would
/// disturb the pressure at a transcritical interface by tens of per cent. Species take those weights as well, and so
/// stay in step with the density and the energy.
/// </summary>
internal sealed class Reconstruction
{
    /// <summary>A face keeps at least this share of its cell's density.</summary>
    private const double LeastDensity = 0.1;

    private readonly FaceState[] cells;
    private readonly Expr soundSpeed;
    private readonly Expr inverseSoundSpeedSquared;
    private readonly Expr impedance;
    private readonly Expr enthalpy;

    public Reconstruction(DiscreteFlow flow, MeshAxis axis)
    {
        cells = [.. Enumerable.Range(-2, 6).Select(distance => FaceState.OfCell(flow, axis, distance))];
        Expr MeanOf(Func<FaceState, Expr> value) => Mean(value(cells[2]), value(cells[3]));
        var squared = MeanOf(cell => Square(cell.SoundSpeed));
        (soundSpeed, inverseSoundSpeedSquared) = (Sqrt(squared), 1 / squared);
        impedance = MeanOf(cell => cell.Density) * soundSpeed;
        enthalpy = MeanOf(cell => (cell.InternalEnergy + cell.Pressure) / cell.Density);
    }

    public FaceState Left => SeenFrom(cells[..5]);

    public FaceState Right => SeenFrom([.. cells[1..].Reverse()]);

    private FaceState SeenFrom(FaceState[] line)
    {
        var own = line[2];
        Expr[] Values(Func<FaceState, Expr> value) => [.. line.Select(value)];
        Expr Sound(int direction) => WenoZ.Of(
            Values(cell => cell.Pressure + direction * (impedance * cell.NormalVelocity)), impedance * soundSpeed);
        var (forward, backward) = (Sound(1), Sound(-1));
        var p = Mean(forward, backward);

        // What is left of ρ and of ρe once the sound in them is taken out moves with the fluid.
        Expr InSound(Expr pressure) => pressure * inverseSoundSpeedSquared;
        var contact = Values(cell => cell.Density - InSound(cell.Pressure));

        // Two species may differ by any enthalpy, and the sound in one knows nothing of the other's.
        var h = own.Flow.Species.Count == 0 ? enthalpy : (own.InternalEnergy + own.Pressure) / own.Density;
        var heat = Values(cell => cell.InternalEnergy - h * InSound(cell.Pressure));
        var foreign = own.Flow.Species.ToDictionary(
            field => field, field => Values(cell => cell.Density * (cell.PerMass[field] - own.PerMass[field])));
        var weights = new WenoZ(contact, own.Density, own.Flow.Species.Select(field => foreign[field]));
        var rho = Max(weights.OnFace(contact) + InSound(p), LeastDensity * own.Density);
        return own with
        {
            Density = rho,
            Velocity = Vectors.WithNormalPart(
                [.. own.Velocity.Select((_, k) => WenoZ.Of(Values(cell => cell.Velocity[k]), soundSpeed))],
                own.Normal,
                _ => (forward - backward) * (0.5 / impedance)),
            Pressure = p,
            InternalEnergy = weights.OnFace(heat) + h * InSound(p),
            PerMass = Amounts.Of(own.Flow.CarriedFields, field => WenoZ.Of(Values(cell => cell.PerMass[field]), 1))
                + Amounts.Of(foreign.Keys, field => own.PerMass[field] + weights.OnFace(foreign[field]) / rho),
        };
    }
}
