namespace ClusterFlow.Tests.Support;

/// <summary>A case with each kind of open end, inflow turbulence, patches, blowing and suction.</summary>
internal static class EveryEnd
{
    public static string Path => Repository.PathOf("Tests/Cases/every-end.json");
}
