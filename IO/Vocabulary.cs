namespace ClusterFlow.IO;

/// <summary>
/// The words that users bring from other solvers and languages. An entry applies only where its first name is valid
/// and the typed word is not. Words are compared as by <see cref="Spelling.AreAlike"/>.
/// </summary>
internal static class Vocabulary
{
    /// <summary>Other names for the very same thing, which are accepted as values.</summary>
    private static readonly (string Name, string[] Words)[] Synonyms =
    [
        ("wall", ["no-slip", "no-slip-wall", "non-slip", "viscous-wall", "solid-wall"]),
        ("slip", ["slip-wall", "free-slip", "free-slip-wall", "inviscid-wall", "euler-wall", "symmetry"]),
        ("slip", ["symmetric", "symmetry-plane", "reflecting", "reflective", "mirror"]),
        ("outflow", ["outlet", "transmissive", "zero-gradient", "extrapolation", "pressure-outlet"]),
        ("inflow", ["inlet", "velocity-inlet", "mass-flow-inlet", "pressure-inlet"]),
        ("far-field", ["free-stream", "pressure-far-field"]),
        ("periodic", ["cyclic"]),
        ("air", ["dry-air"]),
        ("CO2", ["CO₂", "C02", "R744", "sCO2"]),
        ("N2", ["N₂", "R728"]),
        ("O2", ["O₂"]),
        ("H2", ["H₂", "normal-hydrogen"]),
        ("CH4", ["CH₄"]),
        ("H2O", ["H₂O", "H20", "steam", "water-vapour", "water-vapor"]),
        ("He", ["helium-4", "He4"]),
        ("ideal-gas", ["ideal", "perfect-gas", "calorically-perfect", "calorically-perfect-gas"]),
        ("van-der-waals", ["vdw"]),
        ("redlich-kwong", ["rk"]),
        ("soave", ["srk", "rks", "redlich-kwong-soave"]),
        ("peng-robinson", ["pr"]),
        ("kunz-wagner", ["gerg", "gerg-2004", "gerg-2008"]),
        ("sutherland", ["sutherlands", "sutherland-law", "sutherlands-law", "Sutherland's law"]),
        ("laesecke-muzny", ["laesecke"]),
        ("ssp3", ["ssp-rk3", "ssp-rk33", "tvd-rk3", "shu-osher"]),
        ("wray3", ["wray", "wray-rk3"]),
        ("rk4", ["runge-kutta-4", "classical-rk4"]),
        ("shock", ["shocks", "shock-capturing"]),
        ("none", ["off"]),
        ("single", ["float32"]),
        ("double", ["float64"]),
        ("mach", ["mach-number"]),
        ("sound_speed", ["speed-of-sound"]),
        ("dilatation", ["divergence"]),
        ("viscosity", ["dynamic-viscosity"]),
        ("conductivity", ["thermal-conductivity"]),
        ("log", ["ln"]),
        ("asin", ["arcsin"]),
        ("acos", ["arccos"]),
        ("atan", ["arctan"]),
        ("atan2", ["arctan2"]),
        ("asinh", ["arcsinh", "arsinh"]),
        ("acosh", ["arccosh", "arcosh"]),
        ("atanh", ["arctanh", "artanh"]),
        ("sign", ["sgn", "signum"]),
        ("ceil", ["ceiling"]),
        ("abs", ["fabs"]),
        ("pow", ["power"]),
    ];

    /// <summary>Words that most likely stand for a name, which is suggested.</summary>
    private static readonly (string Name, string[] Words)[] Likely =
    [
        ("density", ["rho"]),
        ("pressure", ["p"]),
        ("temperature", ["T"]),
        ("velocity", ["u", "v", "w", "speed"]),
        ("viscosity", ["mu"]),
        ("conductivity", ["k", "kappa", "lambda"]),
        ("molar_mass", ["molecular-weight", "molar-weight", "molecular-mass", "mw"]),
        ("critical_temperature", ["Tc", "Tcrit"]),
        ("critical_pressure", ["pc", "pcrit"]),
        ("critical_density", ["rhoc", "rhocrit"]),
        ("acentric_factor", ["omega"]),
        ("eos", ["equation-of-state"]),
        ("substance", ["gas", "name"]),
        ("grid", ["mesh", "domain"]),
        ("cells", ["n", "nx", "resolution"]),
        ("boundaries", ["boundary", "boundary-conditions", "bc", "bcs"]),
        ("initial", ["initial-condition", "initial-conditions", "ic"]),
        ("define", ["parameters", "constants", "variables", "definitions"]),
        ("end", ["end-time", "t-end", "t-max", "t-final", "final-time", "duration"]),
        ("dt", ["step", "time-step", "delta-t", "step-size"]),
        ("steps", ["n-steps", "iterations"]),
        ("cfl", ["courant", "cfl-number"]),
        ("mass_flux", ["mass-flow", "mass-flow-rate", "mdot"]),
        ("total_pressure", ["stagnation-pressure", "p0", "pt"]),
        ("total_temperature", ["stagnation-temperature", "T0", "Tt"]),
        ("where", ["if", "when", "region", "condition"]),
        ("gravity", ["g"]),
        ("body_force", ["force"]),
        ("heating", ["heat-source"]),
        ("rho", ["density", "ρ"]),
        ("rho_c", ["rho-crit", "critical-density", "ρc"]),
        ("T_c", ["T-crit", "critical-temperature"]),
        ("p_c", ["p-crit", "critical-pressure"]),
        ("T", ["temperature", "temp"]),
        ("t", ["time"]),
        ("velocity_x", ["u", "ux", "vx"]),
        ("velocity_y", ["uy", "vy"]),
        ("velocity_z", ["uz", "vz"]),
        ("--resume", ["continue"]),
        ("--stop-after", ["steps", "max-steps"]),
        ("--output", ["out-dir", "output-dir"]),
    ];

    /// <summary>Words for something else than any valid name, with the way to get it.</summary>
    private static readonly (string Beside, string[] Words, string Advice)[] Others =
    [
        ("wall", ["adiabatic", "adiabatic-wall", "insulated"], "A wall with no temperature or heat_flux is adiabatic."),
        ("wall", ["isothermal", "isothermal-wall"], """Write {"type": "wall", "temperature": 300}."""),
        ("wall", ["moving-wall", "lid"], """Write {"type": "wall", "velocity": [...]}."""),
        ("wall", ["blowing", "suction", "porous"], "Give a wall a velocity with a part along its normal."),
        ("wall", ["open", "non-reflecting", "characteristic", "nscbc"], "Use outflow, inflow or far-field."),
        ("CO2", ["N2O", "NO2", "SO2", "NH3", "R134a", "neon", "xenon", "custom"],
            "Give another substance by its constants, or by a CoolProp file in eos."),
        ("kunz-wagner", ["span-wagner", "span", "iapws", "iapws-95", "wagner-pruss", "coolprop", "refprop", "heos"],
            """A reference equation comes from its CoolProp file, as in {"coolprop": "CarbonDioxide.json"}."""),
        ("kunz-wagner", ["helmholtz"], """Write {"helmholtz": FORMULA}."""),
        ("sutherland", ["constant", "power-law", "none", "inviscid"], "Give a number or a formula in rho and T."),
        ("bulk_viscosity", ["nu", "kinematic-viscosity"], """For a kinematic one, write "viscosity": "rho * nu"."""),
        ("bulk_viscosity", ["prandtl", "prandtl-number", "Pr"],
            """Write "conductivity": "cp(rho, T) * viscosity(rho, T) / 0.71"."""),
        ("wray3", ["rk3"], "Both wray3 and ssp3 are Runge-Kutta methods of third order."),
        ("rho_c", ["p", "pressure"], "Pressure is a function: write pressure(rho, T)."),
        ("rho_c", ["r"], "For a radius, define r as sqrt(x^2 + y^2). The gas constant is R."),
        ("rho_c", ["v", "w"], "Give it a value in define. In sources, the velocity is velocity_x, _y and _z."),
        ("rho_c", ["S", "gamma", "g", "mu"], "Give it a value in define."),
        ("sqrt", ["sqr", "square"], "Write x^2 for a square, and sqrt(x) for a root."),
        ("sqrt", ["cbrt"], "Write x^(1/3)."),
        ("sech", ["sec", "csc", "cot", "csch", "coth"], "Write it as a quotient, such as 1 / cos(x)."),
        ("floor", ["round"], "Write floor(x + 0.5)."),
        ("mod", ["fmod", "rem"], "mod(a, b) is the remainder with the sign of b."),
        ("if", ["where", "step", "heaviside", "ifelse"], "Write if(x > 0, 1, 0)."),
        ("random", ["rand", "randn"], "random(seed) is uniform between -1 and 1."),
    ];

    /// <summary>The valid name that a word is or is a synonym of, or null.</summary>
    public static string? Meant(string typed, IReadOnlyCollection<string> valid) =>
        valid.FirstOrDefault(name => Spelling.AreAlike(name, typed)) ?? Synonym(typed, valid);

    /// <summary>The valid name that a word is a synonym of, or null.</summary>
    public static string? Synonym(string typed, IReadOnlyCollection<string> valid) => Find(Synonyms, typed, valid);

    /// <summary>For a word that is not valid, a sentence to append to the message, or nothing.</summary>
    public static string Hint(string typed, IReadOnlyCollection<string> valid) =>
        Advice(typed, valid) is { } advice ? $" {advice}"
        : Suggested(typed, valid) is { } name ? $" Did you mean {Spelling.Quoted(name)}?"
        : "";

    /// <summary>The valid name that was most likely meant by a word that is not, or null.</summary>
    public static string? Suggested(string typed, IReadOnlyCollection<string> valid)
    {
        var words = Synonyms.Where(entry => valid.Contains(entry.Name)).SelectMany(entry => entry.Words);
        return Synonym(typed, valid) ?? Find(Likely, typed, valid) ?? Spelling.Nearest(typed, valid)
            ?? (Spelling.Nearest(typed, words) is { } word ? Synonym(word, valid) : null);
    }

    private static string? Advice(string typed, IReadOnlyCollection<string> valid) =>
        Array.Find(Others, entry => valid.Contains(entry.Beside) && Holds(entry.Words, typed)).Advice;

    private static string? Find((string Name, string[] Words)[] table, string typed, IEnumerable<string> valid) =>
        Array.Find(table, entry => valid.Contains(entry.Name) && Holds(entry.Words, typed)).Name;

    private static bool Holds(string[] words, string typed) => words.Any(word => Spelling.AreAlike(word, typed));
}
