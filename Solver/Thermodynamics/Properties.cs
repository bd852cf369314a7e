namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The thermodynamic properties that follow from a Helmholtz energy A, per kilogram, as expressions in
/// <see cref="Symbols.Density"/> and <see cref="Symbols.Temperature"/>. The relations are those of Span and Wagner
/// (1996, doi:10.1063/1.555991).
/// </summary>
internal sealed record Properties
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    private readonly Expr soundSpeedSquaredAnywhere;
    private readonly Lazy<StateLimits> limits;

    public Properties(IEquationOfState equation)
    {
        Equation = equation;
        double R = equation.Substance.GasConstant;
        (DensityPart, TemperaturePart, MixedPart) = Separation.Split(equation.Helmholtz(Rho, T), 1 / R / T, Rho, T);
        TemperaturePart = TemperatureFits.IfDear(TemperaturePart, equation.Substance);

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
        soundSpeedSquaredAnywhere = R * (T * (Max(pByDensity, 0) + Square(pByTemperature) * (1 / cvOverR)));
        limits = new(() => new StateLimits(this));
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

    /// <summary>∂(ρe)/∂ρ at constant pressure.</summary>
    public Expr EnergyDensityAlongIsobar => EnergyDensityByDensity - PressureByDensity / Grueneisen;

    /// <summary>Γ, which is ∂p/∂(ρe) at constant density.</summary>
    public Expr Grueneisen => PressureByTemperature / (Rho * Cv);

    public Expr SoundSpeedSquared { get; private init; }

    public Expr SoundSpeed => Sqrt(SoundSpeedSquared);

    public StateLimits Limits => limits.Value;

    /// <summary>Whether states are held to the <see cref="Limits"/>. If not, an unstable one is not valid.</summary>
    public bool PassesUnstableStates { get; private init; }

    /// <summary>
    /// The same fluid for a scheme that passes through unstable states. Its speed of sound leaves out a negative
    /// ∂p/∂ρ, and so stays real.
    /// </summary>
    public Properties ThroughUnstableStates() =>
        this with { SoundSpeedSquared = soundSpeedSquaredAnywhere, PassesUnstableStates = true };
}
