using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Checkpoints;

/// <summary>
/// Each format-N.h5 is format-1.json stopped after 4 steps. Every release must open them, so never remake them.
/// </summary>
[Parallelizable(ParallelScope.All)]
internal sealed class FormatTests
{
    /// <summary>Format 1 gave each sample the step after it, so its five samples reach to step 5.</summary>
    [TestCase(1, new[] { 1, 1, 1, 1, 1, 0.5, 1, 1, 1, 1, 0.5 })]
    [TestCase(2, new[] { 0.5, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0.5 })]
    public void ACheckpointOfEachFormatContinues(int format, double[] weights)
    {
        string checkpoint = Repository.PathOf($"Tests/Cases/format-{format}.h5");
        using var trial = new Trial(Repository.PathOf("Tests/Cases/format-1.json"), "output.snapshots.every_steps=1");
        var (whole, continued) = (trial.Finish("whole"), trial.Finish("continued", "--restart", checkpoint));

        double mass = Python.Datasets(checkpoint)["density"].Average();
        Assert.That(continued.Diagnostics["step"][0], Is.EqualTo(4));
        Assert.That(continued.Diagnostics["mass"], Is.All.EqualTo(mass).Within(1e-12).Percent);

        // A later release may round differently.
        var fields = continued.LastFields();
        foreach (var (name, values) in whole.LastFields())
        {
            Assert.That(fields[name], Is.EqualTo(values).Within(1e-9 * values.Max(Math.Abs)), name);
        }

        double rms = Python.Json(
            """
            import h5py, json, numpy, sys
            density = numpy.array([h5py.File(path)["density"][...] for path in sys.argv[2:]])
            mean = lambda field: numpy.average(field.mean(axis=(1, 2, 3)), weights=json.loads(sys.argv[1]))
            print(mean((density - mean(density)) ** 2) ** 0.5)
            """,
            [JsonSerializer.Serialize(weights), .. whole.Snapshots]).GetDouble();
        Assert.That(Table.Read(continued["statistics.csv"])["density_rms"][0], Is.EqualTo(rms).Within(1e-7).Percent);
    }
}
