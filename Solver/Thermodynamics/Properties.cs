namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The thermodynamic properties that follow from a Helmholtz energy A, per kilogram, as expressions in
/// <see cref="Symbols.Density"/> and <see cref="Symbols.Temperature"/>. The relations are those of Span and Wagner
/// (1996, doi:10.1063/1.555991).
/// </summary>
internal sealed class Properties
{
    /// <summary>After a third-order correction of this size, the error is below round-off.</summary>
    private const double TemperatureTolerance = 1e-6;

    /// <summary>Next to a cusp in cv the convergence is slower, so the correction itself must be small.</summary>
    private const double CuspTolerance = 1e-11;

    // One correction changes T by at most these shares, which keeps it positive and out of cv's far extrapolation.
    private const double LargestFall = 0.25;
    private const double LargestRise = 0.5;

    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    public Properties(IEquationOfState equation)
    {
        Equation = equation;
        double R = equation.Substance.GasConstant;
        (DensityPart, TemperaturePart, MixedPart) = Separation.Split(equation.Helmholtz(Rho, T), 1 / R / T, Rho, T);

        // a is A/RT; d is ρ ∂a/∂ρ, the compressibility factor, and t is T ∂a/∂T. Slopes of p are reduced by RT and Rρ.
        var a = DensityPart + MixedPart + TemperaturePart;
        var d = a.ScaledDerivative(Rho);
        var t = a.ScaledDerivative(T);
        var pByDensity = d + d.ScaledDerivative(Rho);
        var pByTemperature = d + d.ScaledDerivative(T);
        var cvOverR = -(t + t.ScaledDerivative(T));

        Pressure = R * (Rho * T * d);
        InternalEnergy = -R * (T * t);
        Entropy = -R * (a + t);
        GibbsEnergy = R * (T * (a + d));
        Cv = R * cvOverR;
        Cp = R * (cvOverR + Square(pByTemperature) * (1 / pByDensity));
        PressureByDensity = R * (T * pByDensity);
        PressureByTemperature = R * (Rho * pByTemperature);
        EnergyDensityByDensity = -R * (T * (t + d.ScaledDerivative(T)));
        SoundSpeedSquared = R * (T * (pByDensity + Square(pByTemperature) * (1 / cvOverR)));
    }

    public IEquationOfState Equation { get; }

    public Substance Substance => Equation.Substance;

    /// <summary>The terms of A/RT in density alone.</summary>
    public Expr DensityPart { get; }

    /// <summary>The terms of A/RT in temperature alone.</summary>
    public Expr TemperaturePart { get; }

    /// <summary>The other terms of A/RT, as Σ fₖ(ρ) hₖ(T) as far as they separate.</summary>
    public Expr MixedPart { get; }

    public Expr Pressure { get; }

    public Expr InternalEnergy { get; }

    public Expr Entropy { get; }

    public Expr GibbsEnergy { get; }

    public Expr Cv { get; }

    public Expr Cp { get; }

    /// <summary>∂p/∂ρ at constant temperature, which is positive where the fluid is mechanically stable.</summary>
    public Expr PressureByDensity { get; }

    /// <summary>∂p/∂T at constant density.</summary>
    public Expr PressureByTemperature { get; }

    /// <summary>∂(ρe)/∂ρ at constant temperature, which is also ∂(gβ)/∂β at constant density.</summary>
    public Expr EnergyDensityByDensity { get; }

    public Expr SoundSpeedSquared { get; }

    public Expr SoundSpeed => Sqrt(SoundSpeedSquared);

    /// <summary>
    /// The temperature at a density and an internal energy, to round-off, or NaN if the iteration fails.
    /// Only compiled kernels can evaluate it, unless the heat capacity is constant.
    /// </summary>
    public Expr TemperatureAt(Expr rho, Expr energy, Expr guess)
    {
        if (!Cv.DependsOn(T))
        {
            return 1 + (energy - InternalEnergy.Of(rho, 1)) / Cv.Of(rho, 1);
        }

        // Newton's step with Chebyshev's correction for curvature, both bounded for guesses that are far off.
        // newton is ΔT/T, and curvature is ΔT (∂cv/∂T)/cv; they are grouped so as to share one division.
        var target = Expr.Variable("<energy>");
        var newton = (target - InternalEnergy) * (1 / (T * Cv));
        var curvature = newton * Cv.ScaledDerivative(T) * (T * (1 / (T * Cv)));
        var correction = T * Clamp(newton * (1 - 0.5 * Clamp(curvature, -1, 1)), -LargestFall, LargestRise);
        double tolerance = Equation.IsSmooth ? TemperatureTolerance : CuspTolerance;
        return Iterate(guess, unknown => correction.Substitute([Rho, T, target], [rho, unknown, energy]), tolerance);
    }
}
