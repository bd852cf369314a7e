using System.Globalization;
using System.Text.RegularExpressions;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

internal sealed partial class ReferenceGeneratorTests
{
    /// <summary>The cheapest run. Another machine's extended precision may round the last digits otherwise.</summary>
    [Test]
    public void GeneratorReproducesARun()
    {
        const string Name = "lopsided-2d-ideal-gas";
        using var folder = new TempFolder();
        string script = Repository.PathOf("Tests/Reference/generator/make_reference.py");
        ChildProcess.Run([Python.Path, "-B", script, "--output", folder.Path, Name]).Expect(0);
        double[] kept = Numbers(Repository.PathOf($"Tests/Reference/runs/{Name}.expected.json"));
        Assert.That(kept, Has.Length.GreaterThan(50));
        Assert.That(Numbers($"{folder.Path}/runs/{Name}.expected.json"), Is.EqualTo(kept).Within(1e-9).Percent);
    }

    [GeneratedRegex(@"-?[0-9][0-9.e+-]*")]
    private static partial Regex Number();

    private static double[] Numbers(string file) =>
        [.. Number().Matches(File.ReadAllText(file)).Select(m => double.Parse(m.Value, CultureInfo.InvariantCulture))];
}
