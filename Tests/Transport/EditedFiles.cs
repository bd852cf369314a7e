using System.Text.Json.Nodes;
using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Transport;

/// <summary>The few external fluid files, given the transport models of other fluids.</summary>
internal static class EditedFiles
{
    public static JsonNode Read(string name) =>
        JsonNode.Parse(File.ReadAllText(Repository.External($"coolprop/{name}.json")))!;

    /// <summary>The block may use single quotes.</summary>
    public static JsonNode With(this JsonNode file, string transport)
    {
        file["TRANSPORT"] = JsonNode.Parse(transport.Replace('\'', '"'));
        return file;
    }

    /// <summary>Corresponding states without corrections, and with nitrogen's molecules.</summary>
    public static JsonNode Following(this JsonNode file, string reference)
    {
        string model = $$"""
            'type': 'ECS', 'reference_fluid': '{{reference}}', 'psi': {'a': [1], 't': [0], 'rhomolar_reducing': 1}
            """;
        return file.With($$"""
            {
              'viscosity': { {{model}}, 'sigma_eta': 3.656e-10, 'epsilon_over_k': 98.94 },
              'conductivity': { {{model}}, 'f_int': {'a': [1.32e-3], 't': [0], 'T_reducing': 1} }
            }
            """);
    }

    public static string Save(this JsonNode file, TempFolder folder, string name) =>
        folder.Write($"{name}.json", file.ToJsonString());

    public static Properties Load(this JsonNode file, TempFolder folder) =>
        new(CoolPropFile.Load(file.Save(folder, "fluid")));
}
