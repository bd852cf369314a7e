namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The thermodynamic properties that follow from a Helmholtz energy A, per kilogram, as expressions in
/// <see cref="Symbols.Density"/> and <see cref="Symbols.Temperature"/>. The relations are those of Span and Wagner
/// (1996, doi:10.1063/1.555991). A mixture's are also in its <see cref="Fractions"/>, which derivatives hold fixed.
/// </summary>
internal sealed record Properties
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    private readonly Expr soundSpeedSquaredAnywhere;
    private readonly Lazy<IStateLimits> limits;
    private readonly Lazy<SpeciesSlopes[]> slopes;

    public Properties(IEquationOfState equation)
    {
        Equation = equation;
        double R = equation.Substance.GasConstant;
        (DensityPart, TemperaturePart, MixedPart) = equation.Parts;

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
        limits = new(() => Mixture is null ? new StateLimits(this) : new MixtureLimits(Mixture));
        slopes = new(() => [.. Mixture?.Slopes.Select(parts => new SpeciesSlopes(this, Mixture, parts)) ?? []]);
    }

    public IEquationOfState Equation { get; }

    public Substance Substance => Equation.Substance;

    public Mixture? Mixture => Equation as Mixture;

    /// <summary>The variables of its <see cref="Composition"/>, of which a single substance has none.</summary>
    public IReadOnlyList<Expr> Fractions => Mixture?.Variables ?? [];

    /// <summary>One entry for each of those.</summary>
    public IReadOnlyList<SpeciesSlopes> Slopes => slopes.Value;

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

    /// <summary>The derivatives of ρe at constant pressure: by ρ, and then by each ρY of a mixture.</summary>
    public IReadOnlyList<Expr> EnergyDensityAlongIsobar
    {
        get
        {
            Expr[] bySpecies = [.. Slopes.Select(by => by.InternalEnergy - by.Pressure / (Rho * Grueneisen))];
            return [EnergyDensityByDensity - PressureByDensity / Grueneisen - Dot(Fractions, bySpecies), .. bySpecies];
        }
    }

    /// <summary>Γ, which is ∂p/∂(ρe) at constant density.</summary>
    public Expr Grueneisen => PressureByTemperature / (Rho * Cv);

    public Expr SoundSpeedSquared { get; private init; }

    public Expr SoundSpeed => Sqrt(SoundSpeedSquared);

    public IStateLimits Limits => limits.Value;

    /// <summary>Whether states are held to the <see cref="Limits"/>. If not, an unstable one is not valid.</summary>
    public bool PassesUnstableStates { get; private init; }

    /// <summary>A composition, to append to the other values in a message; nothing for a single substance.</summary>
    public string Describe(IEnumerable<double> composition) => Mixture is null ? "" : ", mass fractions " + string.Join(
        ", ", Mixture.Species.Zip(composition.Append(1 - composition.Sum()), (one, Y) => $"{one.Name} {Y:G4}"));

    /// <summary>A mixture at one composition, as a single substance.</summary>
    public Properties At(IReadOnlyList<double> composition) =>
        Mixture is null ? this : new(new FixedMixture(Mixture, composition));

    /// <summary>
    /// The same fluid for a scheme that passes through unstable states. Its speed of sound leaves out a negative
    /// ∂p/∂ρ, and so stays real.
    /// </summary>
    public Properties ThroughUnstableStates() =>
        this with { SoundSpeedSquared = soundSpeedSquaredAnywhere, PassesUnstableStates = true };
}
