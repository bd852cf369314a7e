using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Verification;

namespace ClusterFlow.Cli.Commands;

/// <summary>Prints which properties a case's flux and fluid have. To lack one is not an error.</summary>
internal static class VerifyCommand
{
    private const int TranscriticalStates = 1000;

    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print the findings as JSON" };
        var command = new Command("verify", "Show which conditions a case's flux and fluid satisfy") { json };
        var arguments = new CaseArguments(command);
        command.SetAction(parsed => Verify(arguments.Path(parsed), arguments.Overrides(parsed), parsed.GetValue(json)));
        return command;
    }

    private static void Verify(string path, IReadOnlyList<string> overrides, bool asJson)
    {
        var source = CaseFile.LoadFluid(path, overrides);
        var (fluid, flux) = (source.Fluid.Properties, source.ReadScheme().Flux);
        var sampler = new StatePairs(fluid);
        var initial = source.HasFlow ? InitialFlow.Sketch(CaseFile.Load(path, overrides).Problem) : [];
        var pairs = sampler.Around([.. sampler.Transcritical(TranscriticalStates), .. initial]);
        if (pairs.Count == 0)
        {
            throw new SetupException($"{path}: the fluid is stable neither above its critical point nor at the start.");
        }

        var findings = FluxVerification.Run(fluid, flux, pairs);
        string subject = $"{fluid.Equation.Name} for {fluid.Substance.Name}";
        Console.WriteLine(asJson ? Json(findings, pairs.Count) : Table(findings, subject, pairs.Count));
    }

    private static string Table(IReadOnlyList<Finding> findings, string fluid, int pairs) => string.Join(
        '\n',
        [
            $"The case's flux with {fluid}, on {pairs} pairs of states with jumps of up to 10%.",
            $"A residual up to {FluxVerification.RoundOff:0e0} is round-off.",
            "",
            .. findings.Select(finding =>
                $"{finding.Property,-29}{(finding.Holds ? "yes" : "no"),-5}{finding.Value:0.0e+00}  {finding.Measure}"),
        ]);

    private static string Json(IReadOnlyList<Finding> findings, int pairs)
    {
        var result = new JsonObject { ["pairs"] = pairs };
        foreach (var finding in findings)
        {
            result[finding.Property.Replace(' ', '_').Replace('-', '_')] = new JsonObject
            {
                ["holds"] = finding.Holds,
                ["value"] = double.IsFinite(finding.Value) ? finding.Value : null,
            };
        }

        return result.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
    }
}
