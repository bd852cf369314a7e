using System.Text.RegularExpressions;
using ClusterFlow.Solver.Kernels.Gpu.Planning;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>What the text of a kernel says about its cost.</summary>
internal sealed partial class PtxCounts
{
    private readonly List<(string Opcode, string[] Operands, bool IsGuarded)> statements = [];
    private readonly Dictionary<string, int> labels = [];

    public PtxCounts(string ptx)
    {
        foreach (string line in ptx.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.EndsWith(':'))
            {
                labels[line[..^1]] = statements.Count;
            }
            else if (Statement().Match(line) is { Success: true, Groups: var parts })
            {
                string[] operands = parts["operands"].Value.Split(',', StringSplitOptions.TrimEntries);
                statements.Add((parts["opcode"].Value, operands, parts["guard"].Success));
            }
        }
    }

    /// <summary>Those of double precision, in a thread that takes every branch and one turn of each loop.</summary>
    public int Instructions => statements.Sum(statement => statement.Opcode.Split('.') switch
    {
        ["div" or "rcp" or "sqrt", .., "f64"] => Roofline.InstructionsPerDivision,
        ["fma" or "add" or "sub" or "mul" or "setp" or "testp" or "min" or "max", .., "f64"] => 1,
        _ => 0,
    });

    /// <summary>The most doubles that are held at once for later use, in the order that the text has.</summary>
    public int LiveValues()
    {
        var atLabel = labels.Values.Distinct().ToDictionary(index => index, _ => new HashSet<string>());
        int most = 0;

        // Backwards, and again for as long as a loop shows more to be live at its start.
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            var live = new HashSet<string>();
            for (int index = statements.Count - 1; index >= 0; index--)
            {
                var (opcode, operands, isGuarded) = statements[index];
                string name = opcode.Split('.')[0];
                if (name is "bra" or "ret" && !isGuarded)
                {
                    live.Clear();
                }
                else if (!isGuarded)
                {
                    live.Remove(operands[0]);
                }

                live.UnionWith(name == "bra" ? atLabel[labels[operands[0]]] : operands.Skip(1).Where(IsDouble));
                most = Math.Max(most, live.Count);
                if (atLabel.TryGetValue(index, out var known) && !known.IsSupersetOf(live))
                {
                    known.UnionWith(live);
                    hasGrown = true;
                }
            }
        }

        return most;
    }

    private static bool IsDouble(string operand) => operand.StartsWith("%fd", StringComparison.Ordinal);

    [GeneratedRegex(@"^(?<guard>@!?%p\d+\s+)?(?<opcode>[a-z][a-z0-9.]*)\s*(?<operands>.*);$")]
    private static partial Regex Statement();
}
