using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Cases.Sections;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases;

/// <summary>Reads case files. A fault in one is a <see cref="SetupException"/> that names the place.</summary>
internal static class CaseFile
{
    public const int MostMegabytes = 4;

    /// <summary>As a value of <c>time.cfl</c>, it gives way to a name in <c>define</c>.</summary>
    private const string AutoCfl = "auto";

    private static readonly string[] Sections =
    [
        "$schema", "title", CaseDocument.DefineKey, CaseDocument.TablesKey, "fluid", "grid", "boundaries", "initial",
        "exact", "sources", "scheme", "time", "scales", "output",
    ];

    /// <summary>Reads a file, with overrides of the form PATH=VALUE.</summary>
    public static Case Load(string path, IReadOnlyList<string> overrides) =>
        Parse(TextFile.Read(path, MostMegabytes), path, overrides);

    /// <summary>Reads text as if it were the file at <paramref name="path"/>.</summary>
    public static Case Parse(string text, string path, params IReadOnlyList<string> overrides)
    {
        var (document, scope, fluid) = Open(text, path, overrides);
        var root = document.Root;
        var problem = ReadProblem(root, scope, fluid.Read(), Path.GetDirectoryName(path) ?? "");
        ColdStates.Warn(root, scope, problem.Fluid.Properties.Substance, problem.Grid);
        var time = ReadTime(root["time"], scope);
        var output = new OutputReader(scope, problem, time).Read(root["output"]);
        int dimensions = problem.Grid.Dimensions;
        string title = root["title"].Optional?.Text() ?? Path.GetFileNameWithoutExtension(path);
        return new(title, problem with { Statistics = output.Statistics?.Request }, time)
        {
            Exact = root["exact"].IsPresent
                ? FlowReader.Read(root["exact"], scope, dimensions, Place.SpaceTime(dimensions))
                : null,
            Scales = root["scales"].IsPresent ? ReadScales(root["scales"], scope) : null,
            Output = output,
            Defines = scope.Numbers(),
            Json = document.ToJson(),
            Source = path,
            Warnings = document.Warnings,
        };
    }

    /// <summary>Reads only the fluid, and the names in <c>define</c> that it uses.</summary>
    public static FluidCase LoadFluid(string path, IReadOnlyList<string> overrides)
    {
        var (document, scope, fluid) = Open(TextFile.Read(path, MostMegabytes), path, overrides);
        return new(document, scope, fluid);
    }

    private static (CaseDocument Document, Scope Scope, FluidReader Fluid) Open(
        string text, string path, IReadOnlyList<string> overrides)
    {
        var document = new CaseDocument(text, path, overrides);
        var root = document.Root.WithKeys([.. Sections.Union(TermCatalogue.KeysIn(""))]);
        root["$schema"].Optional?.Text();
        var scope = new Scope(root[CaseDocument.DefineKey]);
        string folder = Path.GetDirectoryName(path) ?? "";
        var fluid = new FluidReader(root["fluid"], scope, folder);
        new TableReader(scope, folder).Read(root[CaseDocument.TablesKey]);
        return (document, scope, fluid);
    }

    private static Problem ReadProblem(Entry root, Scope scope, Fluid fluid, string folder)
    {
        ScalarNames.Read(root[PassiveScalars.Key], scope);
        var cells = GridReader.Read(root["grid"], scope, folder);
        var initial = InitialReader.Read(root["initial"], scope, cells, folder);
        var grid = initial.File is null
            ? new BoundaryReader(scope, fluid, cells, initial).Read(root["boundaries"])
            : InitialFileReader.ReadEnds(root, scope, fluid, cells, initial);
        var scheme = SchemeReader.Read(root["scheme"], scope, fluid.Properties.Equation);
        CurvedEnds.CheckLengths(root["grid"], grid, scheme.Order);
        return new(fluid, grid, scheme, initial, TermReader.Read(root, scope, fluid, grid, scheme));
    }

    private static TimeSettings ReadTime(Entry section, Scope scope)
    {
        string[] ways = ["steps", "dt", "cfl"];
        section.Required("a section with end, and steps, dt or cfl").WithKeys(["end", .. ways]);
        double end = scope.Positive(section["end"]);
        return ways.Where(way => section[way].IsPresent).OrderBy(way => section[way].IsOverridden).ToList() switch
        {
            [] => throw section.Fault("Give steps or dt, for a fixed time step, or cfl, for an adaptive one."),
            ["steps"] => new(end, scope.Count(section["steps"]), null),
            ["dt"] => ReadStep(section["dt"], scope, end),
            ["cfl"] when section["cfl"].AsText == AutoCfl && !scope.Defines(AutoCfl) => new(end, null, null),
            ["cfl"] => new(end, null, scope.Positive(section["cfl"])),
            var given => throw section[given[^1]].Fault(
                $"Give {given[0]} or {given[^1]}, not both. --set {section[given[0]].Path}=null removes one."),
        };
    }

    private static TimeSettings ReadStep(Entry entry, Scope scope, double end)
    {
        double least = end / Numbers.LargestCount;
        double dt = Numbers.Checked(entry, scope.Positive(entry), step => step >= least, $"at least {least:G3}");
        if (dt > end)
        {
            entry.Warn($"This is longer than the run, which will be one step of {end} s.");
        }

        return TimeSettings.WithStep(end, dt);
    }

    private static Scales ReadScales(Entry section, Scope scope)
    {
        section.WithKeys("density", "velocity", "length");
        double Scale(string key) => section[key].IsPresent ? scope.Positive(section[key]) : 1;
        return new(Scale("density"), Scale("velocity"), Scale("length"));
    }
}
