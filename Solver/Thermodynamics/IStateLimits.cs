namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// How dense and how cold an equation of state may be taken. Mixing a liquid-like and a gas-like cell gives states
/// inside the two-phase dome for a few steps, and a scheme that mixes cells must get through them.
/// </summary>
internal interface IStateLimits
{
    /// <summary>
    /// The least density at which the equation has no value, as at a cubic's covolume; or infinity. For a mixture see
    /// <see cref="Mixture.Covolume"/>.
    /// </summary>
    double MaxDensity => double.PositiveInfinity;

    /// <summary>In <see cref="Symbols.Density"/> and the composition.</summary>
    Expr TemperatureFloor { get; }

    /// <summary>Below this temperature a density is inside the dome. It takes few operations.</summary>
    Expr RoughSpinodal { get; }
}
