using ClusterFlow.Solver.Fields;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// The Riemann solver of Toro, Spruce and Speares (1994, doi:10.1007/BF01414629): two sound waves, and between them a
/// contact that it keeps sharp.
/// </summary>
internal static class Hllc
{
    /// <summary>The contact stays this share of the fan away from its edges, where the star states blow up.</summary>
    private const double Margin = 0.05;

    public static Amounts Flux(FaceState left, FaceState right)
    {
        var (vLeft, vRight) = (left.NormalVelocity, right.NormalVelocity);
        var slowest = Min(vLeft - left.SoundSpeed, vRight - right.SoundSpeed);
        var fastest = Max(vLeft + left.SoundSpeed, vRight + right.SoundSpeed);
        var (massLeft, massRight) = (left.Density * (slowest - vLeft), right.Density * (fastest - vRight));
        var contact = (right.Pressure - left.Pressure + (massLeft * vLeft - massRight * vRight))
            / (massLeft - massRight);
        var margin = Margin * (fastest - slowest);
        contact = Min(Max(contact, slowest + margin), fastest - margin);

        // The flux is the upwind state's, plus the jump across its sound wave if that runs against the contact.
        Expr Upwind(Expr ofLeft, Expr ofRight) => If(contact > 0, ofLeft, ofRight);
        var state = left with
        {
            Density = Upwind(left.Density, right.Density),
            Velocity = [.. left.Velocity.Zip(right.Velocity, Upwind)],
            Pressure = Upwind(left.Pressure, right.Pressure),
            InternalEnergy = Upwind(left.InternalEnergy, right.InternalEnergy),
            PerMass = left.PerMass.Zip(right.PerMass, Upwind),
        };
        var (wave, mass) = (Upwind(slowest, fastest), Upwind(massLeft, massRight));
        var swept = Upwind(Min(slowest, 0), Max(fastest, 0)) * (contact - state.NormalVelocity) / (wave - contact);
        return state.Flux + swept * (state.Densities + state.Push(mass, mass * contact + state.Pressure));
    }
}
