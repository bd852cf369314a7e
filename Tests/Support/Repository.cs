namespace ClusterFlow.Tests.Support;

/// <summary>Where the tests find their inputs.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The full path of a file, given from the root: "jobs/tgv512.json".</summary>
    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A case of Tests/Reference/runs, by its name without the extension.</summary>
    public static string ReferenceCase(string name) => PathOf($"Tests/Reference/runs/{name}.json");

    /// <summary>
    /// A file of other people's data, which is not shipped. Without that data the test is skipped, or fails under CI.
    /// </summary>
    public static string External(string relative)
    {
        string? folder = Environment.GetEnvironmentVariable("CLUSTERFLOW_EXTERNAL");
        if (string.IsNullOrEmpty(folder))
        {
            const string Advice = "Set CLUSTERFLOW_EXTERNAL to the folder of external data to run this test.";
            Assert.That(Environment.GetEnvironmentVariable("CI"), Is.Null.Or.Empty, Advice);
            Assert.Ignore(Advice);
        }

        return Path.Combine(folder!, relative);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ClusterFlow.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
