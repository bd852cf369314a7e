using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace ClusterFlow.Tests.Architecture;

/// <summary>Each folder is a namespace, and what they use of each other must form no circle.</summary>
internal sealed class FolderTests
{
    private static readonly ILookup<string, string> Uses = FindUses();

    [Test]
    public void NoFoldersUseEachOther()
    {
        Assert.That(Uses["ClusterFlow.Solver.Running"], Does.Contain("ClusterFlow.Solver.Stepping"));
        var circles =
            from folder in Uses
            from used in folder
            where UsedBy(used).Contains(folder.Key)
            select $"{folder.Key} uses {used}, which leads back to it";
        Assert.That(circles, Is.Empty, string.Join('\n', circles));
    }

    [TestCase("Kernels.Cpu", "Kernels.Gpu")]
    [TestCase("Kernels.Gpu", "Kernels.Cpu")]
    [TestCase("Kernels.Cpu", "Thermodynamics")]
    [TestCase("Kernels.Gpu", "Thermodynamics")]
    [TestCase("Terms", "Kernels.Gpu")]
    public void AFolderKnowsNothingOf(string folder, string other)
    {
        Assert.That(Uses[$"ClusterFlow.Solver.{folder}"], Is.Not.Empty);
        Assert.That(UsedBy($"ClusterFlow.Solver.{folder}"), Does.Not.Contain($"ClusterFlow.Solver.{other}"));
    }

    /// <summary>Directly or through others.</summary>
    private static HashSet<string> UsedBy(string folder)
    {
        var found = new HashSet<string>();
        void Visit(string user) => Uses[user].Where(found.Add).ToList().ForEach(Visit);
        Visit(folder);
        return found;
    }

    private static ILookup<string, string> FindUses()
    {
        string[] names = ["ClusterFlow", "ClusterFlow.IO", "ClusterFlow.Solver", "ClusterFlow.Decomposition"];
        var architecture = new ArchLoader().LoadAssemblies([.. names.Select(Assembly.Load)]).Build();
        var uses =
            from type in architecture.Types
            from dependency in type.Dependencies
            select (User: type.Namespace.FullName, Used: dependency.Target.Namespace?.FullName ?? "");
        static bool IsOurs(string name) => name.StartsWith("ClusterFlow", StringComparison.Ordinal);
        return uses.Where(use => use.User != use.Used && IsOurs(use.User) && IsOurs(use.Used))
            .Distinct()
            .ToLookup(use => use.User, use => use.Used);
    }
}
