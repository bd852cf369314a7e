namespace ClusterFlow.Solver.Input;

/// <summary>
/// A place in a case, which may be absent. Through it a term or a boundary reads its own keys. A value that does not
/// fit is a <see cref="SetupException"/> that names the place.
/// </summary>
internal interface ISetting
{
    bool IsPresent { get; }

    bool IsSection { get; }

    bool IsList { get; }

    /// <summary>Those of a section that have a value; none if it is absent.</summary>
    IReadOnlyList<string> Keys { get; }

    ISetting this[string key] { get; }

    /// <summary>This setting, which is absent or a section with no other keys than these.</summary>
    ISetting WithKeys(params IReadOnlyList<string> keys);

    /// <summary>The entries of a list. The words describe it, for the fault of anything else.</summary>
    IReadOnlyList<ISetting> Items(string what);

    /// <summary>The settings x, y and z of a section, as far as the grid has those axes.</summary>
    IReadOnlyList<ISetting> ByAxis();

    double Number();

    /// <summary>A constant above zero.</summary>
    double Positive();

    /// <summary>A whole number from which random numbers follow; 1 if the setting is absent.</summary>
    int Seed();

    T Choice<T>(IEnumerable<T> options, Func<T, string> nameOf);

    /// <summary>Null if the setting is absent.</summary>
    Formula? Formula(Variables variables, Sign sign = Sign.Any);

    /// <summary>One formula for each axis of the grid, or none if the setting is absent.</summary>
    IReadOnlyList<Formula> Vector(Variables variables);

    /// <summary>The mass or mole fractions of the state that this section is, or null if it has none.</summary>
    GivenComposition? Composition(Variables variables);

    void Warn(string message);

    SetupException Fault(string message);

    /// <summary>The fault of a setting that is not what the words describe.</summary>
    SetupException Expected(string what);
}

/// <summary>What a formula may depend on.</summary>
internal enum Variables
{
    /// <summary>Position and time.</summary>
    SpaceTime,

    /// <summary>Those, and the density, temperature, velocity and composition of the flow.</summary>
    SpaceTimeAndState,

    /// <summary>Those, and the case's scalars.</summary>
    SpaceTimeStateAndScalars,

    /// <summary>Position, time and <see cref="Symbols.Random"/>, as an initial field may.</summary>
    SpaceTimeAndNoise,
}
