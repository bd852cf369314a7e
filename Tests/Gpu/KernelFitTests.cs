using ClusterFlow.Cli.Commands;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

/// <summary>Whether kernels fit a GPU's registers, and what they cost.</summary>
internal sealed class KernelFitTests
{
    public const int MostLiveValues = 110;

    private const int MostSpilledBytes = 128;

    private static readonly string[] Species =
    [
        "CH4", "N2", "CO2", "ethane", "H2", "propane", "butane", "isobutane", "pentane", "isopentane", "hexane",
        "heptane", "octane", "nonane", "decane", "O2", "CO", "H2O", "H2S", "He", "Ar",
    ];

    [TestCase(2, 1, 0.27)]
    [TestCase(6, 2, 0.40)]
    public void TheCommandWritesTheMainJobsKernelsWithinTheirBound(int order, int slabs, double mostNanoseconds)
    {
        using var folder = new TempFolder();
        string job = Repository.PathOf("jobs/tgv512.json");
        Executable.Alone.Run("kernels", job, "--set", $"scheme.order={order}", "--output", folder["k"]).Expect(0);
        string[] lines = File.ReadAllLines(folder["k/kernels.csv"]);
        Assert.That(lines[0], Is.EqualTo("name,live_values,instructions,bytes"));
        var rows = lines.Skip(1).Select(line => line.Split(','))
            .ToDictionary(row => row[0], row => Array.ConvertAll(row[1..], double.Parse));
        var files = Directory.GetFiles(folder["k"], "*.ptx").Select(Path.GetFileNameWithoutExtension);
        Assert.That(files, Is.EquivalentTo(rows.Keys));
        Assert.That(rows.Values.Select(row => row[0]), Has.All.LessThanOrEqualTo(MostLiveValues));
        Assert.That(rows["diagnostics"][1..], Has.All.Zero);
        Assert.That(rows.Values.Sum(row => Math.Max(row[1] / 17_000, row[2] / 2400)), Is.AtMost(mostNanoseconds));

        // Every stage launches the cell kernel on each slab and its halo. It reads five doubles and a float.
        // Its threads cover 17 strips of 31 rows.
        double perCell = Math.Pow(512.0 + order, 2) * (512 + slabs * order) / Math.Pow(512, 3);
        double threads = perCell * 17 * 31 / (512 + order);
        string cells = File.ReadAllText(folder["k/stage1_cells1.ptx"]);
        int stores = cells.Split("st.global.f64").Length - 1;
        double[] expected = [threads * new PtxCounts(cells).Instructions, perCell * (44 + 8 * stores)];
        Assert.That(rows["stage1_cells1"][1..], Is.EqualTo(expected).Within(0.5).Percent);
        if (Ptxas.IsInstalled)
        {
            var stages = Directory.GetFiles(folder["k"], "stage*.ptx").Select(File.ReadAllText);
            Assert.That(stages.Select(ptx => Ptxas.SpilledBytes(ptx, "sm_90")), Has.All.AtMost(MostSpilledBytes));
        }
    }

    [Test]
    public void ASmallGridIsCountedAsALargeOne()
    {
        List<SurveyedKernel> Survey(int cells) => KernelsCommand.Survey(
            CaseFile.Load(Repository.PathOf("jobs/density-wave.json"), [$"grid.cells=[{cells}]"]));
        var (small, large) = (Survey(8), Survey(100_000));
        Assert.That(small.Sum(k => k.Instructions), Is.EqualTo(large.Sum(k => k.Instructions)).Within(2).Percent);
        Assert.That(small.Sum(k => k.Bytes), Is.EqualTo(large.Sum(k => k.Bytes)).Within(2).Percent.And.Positive);
    }

    [Test]
    public void TheCommandNeedsAFolderThatCanBeMade()
    {
        string job = Repository.PathOf("jobs/sod.json");
        Executable.Alone.Run("kernels", job).ExpectRefusal("--output");
        Executable.Alone.Run("kernels", job, "--output", job).ExpectRefusal("Cannot make the folder");
    }

    /// <summary>%fd1 is live all round the loop, beside %fd2, %fd3 and %fd4. %fd5 is never used.</summary>
    [Test]
    public void CountsFollowLoops()
    {
        var counts = new PtxCounts("""
            ld.global.f64 %fd1, [%rd1];
            mov.f64 %fd2, 0d0000000000000000;
            mov.f64 %fd5, 0d0000000000000000;
            L_1:
            add.rn.f64 %fd3, %fd1, %fd2;
            sqrt.rn.f64 %fd4, %fd3;
            fma.rn.f64 %fd2, %fd2, %fd3, %fd4;
            setp.lt.f64 %p1, %fd2, 0d4000000000000000;
            @%p1 bra L_1;
            st.global.f64 [%rd1], %fd2;
            ret;
            """);
        Assert.That((counts.LiveValues(), counts.Instructions), Is.EqualTo((4, 13)));
    }

    [TestCaseSource(typeof(ShippedKernelTests), nameof(ShippedKernelTests.Jobs))]
    [Category("Ptxas")]
    public void NoShippedCaseSpills(string job)
    {
        Assume.That(Ptxas.IsInstalled, "ptxas is not on the PATH");
        Check(CaseFile.Load(Repository.PathOf($"jobs/{job}"), []));
    }

    [TestCase("scheme.order=4")]
    [TestCase("scheme.order=8", "scheme.relaxation=true")]
    [TestCase("scheme.order=6", "scheme.dissipation=shock", "boundaries.x=outflow", "boundaries.z=outflow")]
    [TestCase("scheme.order=6", "les.model=sigma", """scalars={"dye": {"diffusivity": 1e-6}}""")]
    [Category("Ptxas")]
    public void DearerSchemesFit(params string[] changes) =>
        Check(CaseFile.Load(Repository.PathOf("jobs/tgv512.json"), changes));

    [TestCase("scheme.order=2")]
    [TestCase("scheme.order=6")]
    [TestCase("scheme.order=8", "scheme.dissipation=shock", "boundaries.x=outflow")]
    [Category("Ptxas")]
    public void SpanWagnerFits(params string[] changes) => DearerSchemesFit(
    [
        "fluid=null", "fluid.viscosity=coolprop", "fluid.conductivity=coolprop",
        $"fluid.eos.coolprop={Repository.External("coolprop/CarbonDioxide.json")}", .. changes,
    ]);

    [TestCase(3, "peng-robinson", 6)]
    [TestCase(5, "kunz-wagner", 6)]
    [TestCase(21, "kunz-wagner", 2)]
    [Category("Ptxas")]
    public void TheStagesOfMixturesFit(int count, string eos, int order)
    {
        string[] species = [.. Species.Take(count)];
        string fractions = string.Join(", ", species.Skip(1).Select(name => $"\"{name}\": 0.001"));
        string[] changes =
        [
            $$"""fluid={"species": ["{{string.Join("\", \"", species)}}"], "eos": "{{eos}}", "viscosity": 1e-5}""",
            """define={"L": 1, "t_c": 1, "rho_0": 1, "V_0": 1}""",
            """initial={"pressure": 1e6, "temperature": 400}""",
            $"initial.mass_fractions={{{fractions}}}",
            $"scheme.order={order}",
        ];
        var kernels = KernelsCommand.Survey(CaseFile.Load(Repository.PathOf("jobs/tgv512.json"), changes));
        Assert.That(kernels.Select(kernel => kernel.LiveValues), Has.All.AtMost(MostLiveValues));
        Check([.. kernels.Where(kernel => !kernel.Name.StartsWith("fields", StringComparison.Ordinal))]);
    }

    private static void Check(Case setup) => Check(KernelsCommand.Survey(setup));

    private static void Check(List<SurveyedKernel> kernels) => Assert.Multiple(() =>
    {
        foreach (var kernel in kernels)
        {
            Assert.That(kernel.LiveValues, Is.AtMost(MostLiveValues), kernel.Name);
            foreach (string target in Ptxas.IsInstalled ? ["sm_80", "sm_90"] : Array.Empty<string>())
            {
                int spilled = Ptxas.SpilledBytes(kernel.Ptx, target);
                Assert.That(spilled, Is.AtMost(MostSpilledBytes), $"{kernel.Name} {target}");
            }
        }
    });
}
