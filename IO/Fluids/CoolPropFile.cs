using System.Text.Json;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.IO.Fluids;

/// <summary>Reads the first equation of state of a CoolProp fluid file, with its substance and transport.</summary>
internal static class CoolPropFile
{
    // Each is at least ten times what any of CoolProp's own files needs.
    private const int MostMegabytes = 16;
    private const int MostTerms = 600;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <exception cref="SetupException">The file cannot be read, or has a term that is not supported.</exception>
    public static ReferenceEquation Load(string path)
    {
        var root = First(Parse(path));
        if (Member(root, "EOS") is not { } equations || First(equations) is not { ValueKind: JsonValueKind.Object } eos)
        {
            throw new SetupException($"{path} is not a CoolProp fluid file: it has no \"EOS\".");
        }

        var constants = Block(eos, $"{path}, EOS[0]");
        double molarMass = constants.Positive("molar_mass");
        var reducing = State(constants.Part("STATES").Part("reducing"), molarMass);
        var critical = Block(Member(root, "STATES"), $"{path}, STATES").Parts.TryGetValue("critical", out var point)
            ? State(point, molarMass)
            : reducing;
        string name = Text(Member(root, "INFO"), "NAME") ?? Path.GetFileNameWithoutExtension(path);
        var ideal = Terms(eos, "alpha0", constants);
        var substance = new Substance(
            name,
            molarMass,
            critical.Temperature,
            critical.Pressure,
            critical.Density,
            constants["acentric"],
            DegreesOfFreedom(ideal))
        {
            GasConstant = constants.Positive("gas_constant") / molarMass,
            TripleTemperature = constants["Ttriple"],
        };
        var range = new ValidRange(
            $"the equation of state of {name}", constants["Ttriple"], constants["T_max"], constants["p_max"]);
        var transport = Block(Member(root, "TRANSPORT"), $"{path}, TRANSPORT", path);
        return Checked(new(substance, reducing, ideal, Terms(eos, "alphar", constants), transport, range), constants);
    }

    private static JsonElement Parse(string path)
    {
        try
        {
            return JsonElement.Parse(TextFile.Read(path, MostMegabytes), Lenient);
        }
        catch (JsonException error)
        {
            throw new SetupException($"{path}, line {error.LineNumber + 1}: The file is not valid JSON.", error);
        }
    }

    private static ReferenceEquation Checked(ReferenceEquation equation, Coefficients constants)
    {
        if (constants.Or("alpha0_prefactor", 1) != 1)
        {
            throw ReferenceEquation.Unknown(constants with { Form = "alpha0_prefactor" });
        }

        return equation.Helmholtz(equation.Reducing.Density, equation.Reducing.Temperature).Value is { } energy
            && double.IsFinite(energy)
                ? equation
                : throw constants.Refusal("the Helmholtz energy is not finite at the reducing state.");
    }

    /// <summary>Twice the ideal gas's cv/R at the reducing temperature.</summary>
    private static double DegreesOfFreedom(Coefficients[] ideal)
    {
        var tau = Expr.Variable("tau");
        var alpha = Functions.Sum(ideal.Select(block => IdealTerms.Of(block, 1, tau)));
        return -2 * alpha.Derivative(tau).Derivative(tau).Evaluate([tau], [1]);
    }

    private static ReducingState State(Coefficients state, double molarMass) =>
        new(state.Positive("rhomolar") * molarMass, state.Positive("T"), state.Positive("p"));

    private static Coefficients[] Terms(JsonElement eos, string name, Coefficients parent)
    {
        if (Member(eos, name) is not { ValueKind: JsonValueKind.Array } list)
        {
            throw parent.Refusal($"\"{name}\" must be a list of terms.");
        }

        var blocks = list.EnumerateArray().Select((block, k) => Block(block, $"{parent.Place}.{name}[{k}]")).ToArray();
        return blocks.Sum(block => block.Numbers.Values.Select(column => column.Length).Append(1).Max()) <= MostTerms
            ? blocks
            : throw parent.Refusal($"\"{name}\" has more than {MostTerms} terms.");
    }

    /// <summary>The numbers and inner blocks of an object. Given its file's path, it may name other fluids.</summary>
    private static Coefficients Block(JsonElement? json, string place, string? path = null)
    {
        var numbers = new Dictionary<string, double[]>();
        var parts = new Dictionary<string, Coefficients>();
        JsonProperty[] members = json?.ValueKind == JsonValueKind.Object ? [.. json.Value.EnumerateObject()] : [];
        foreach (var member in members.Where(member => !member.NameEquals("SUPERANCILLARY")))
        {
            var value = member.Value;
            JsonElement[] entries = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
            if (entries.Length > MostTerms)
            {
                throw new SetupException($"{place}: \"{member.Name}\" has more than {MostTerms} entries.");
            }

            if (entries.Length > 0 && entries.All(IsNumber))
            {
                numbers[member.Name] = [.. entries.Select(entry => entry.GetDouble())];
            }
            else if (entries is [{ ValueKind: JsonValueKind.Object }, ..])
            {
                parts[member.Name] = Block(entries[0], $"{place}.{member.Name}", path) with
                {
                    Next = path is not null && entries.Length > 1
                        ? Block(entries[1], $"{place}.{member.Name}[1]", path)
                        : null,
                };
            }
        }

        return new(place, Text(json, "hardcoded") ?? Text(json, "type") ?? "", numbers, parts)
        {
            ReferenceFluid = path is not null && Text(json, "reference_fluid") is { } name
                ? new(() => Load(PathOfReference(name, path, place)))
                : null,
        };
    }

    /// <summary>A reference fluid's file lies beside the one that names it, as in CoolProp's folder.</summary>
    private static string PathOfReference(string name, string path, string place)
    {
        if (name.Length == 0 || name.IndexOfAny(['/', '\\', ':']) >= 0)
        {
            throw new SetupException($"{place}: \"reference_fluid\" must be the name of a fluid, not \"{name}\".");
        }

        // CoolProp's files know propane by this alias.
        string file = name == "Propane" ? "n-Propane.json" : $"{name}.json";
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return new[] { file, $"{name}.json" }.Select(each => Path.Combine(folder, each)).FirstOrDefault(File.Exists)
            ?? throw new SetupException(
                $"{place}: this model of corresponding states needs the file of its reference fluid, {name}. " +
                $"Copy {file} from dev/fluids in CoolProp's source into {folder}.");
    }

    private static bool IsNumber(JsonElement json) =>
        json.ValueKind == JsonValueKind.Number && double.IsFinite(json.GetDouble());

    private static JsonElement First(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().FirstOrDefault() : json;

    private static JsonElement? Member(JsonElement? json, string name) =>
        json?.ValueKind == JsonValueKind.Object && json.Value.TryGetProperty(name, out var member) ? member : null;

    private static string? Text(JsonElement? json, string name) =>
        Member(json, name) is { ValueKind: JsonValueKind.String } text
            ? Spelling.Printable(text.GetRawText()[1..^1])
            : null;
}
