namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// Orders a section's instructions, which changes no value. A polynomial or a dot product is one long chain that the
/// processor cannot look far past, so a few chains must alternate. With more of them than registers, though, loads and
/// stores outnumber the arithmetic. Working from the last instruction back to the first, a value is made only when its
/// readers are in place. The weights are from timed kernels, and in cycles of waiting.
/// </summary>
internal sealed class InstructionOrder
{
    /// <summary>Only so many steps compete for a place, or a huge formula would take long to order.</summary>
    private const int Candidates = 64;

    /// <summary>A value that is not read for so many instructions is taken to have left its register.</summary>
    private const int Recently = 32;

    /// <summary>The processor finds other work during a longer wait.</summary>
    private const double LongestWait = 10;

    /// <summary>For each operand that is in a register anyway, and against each that would need one too many.</summary>
    private const double RegisterWeight = 0.5;

    /// <summary>For each cycle of a step's depth. It keeps like chains in step, so that they share loads.</summary>
    private const double DepthWeight = 0.004;

    /// <summary>For each cycle by which its depth exceeds the time that all remaining steps need.</summary>
    private const double CriticalWeight = 0.03;

    private const double CyclesPerStep = 0.4;

    private readonly int count;
    private readonly List<Step> ready;
    private readonly List<Step> placed = [];

    /// <summary>The values that have been read of late, and are still to be made.</summary>
    private readonly List<Step> open = [];

    private InstructionOrder(List<Step> steps)
    {
        count = steps.Count;
        ready = [.. steps.Where(step => step.Readers == 0).OrderBy(step => step.Depth)];
        while (ready.Count > 0)
        {
            open.RemoveAll(step => !IsRecent(step));
            Place(Best());
        }
    }

    /// <summary>Half of the registers are left to values that the chains share.</summary>
    private bool IsCrowded => open.Count >= VectorTarget.Registers / 2;

    public static List<Instruction> Of(List<Instruction> instructions)
    {
        // What follows the last computation overwrites inputs, so it stays last.
        int count = instructions.FindLastIndex(step => step.Computes) + 1;
        var makers = new Dictionary<Expr, Step>();
        Step MakerOf(Expr value) => makers.TryGetValue(value, out var step) ? step : makers[value] = new Step([], []);
        var steps = new List<Step>();
        foreach (var instruction in instructions.Take(count))
        {
            if (instruction is { Target: not null, Inputs: [var stored] } && MakerOf(stored).IsMadeHere)
            {
                makers[stored].Instructions.Add(instruction);
                continue;
            }

            steps.Add(new Step([instruction], Array.ConvertAll(instruction.Inputs, MakerOf)));
            Array.ForEach(steps[^1].Inputs, input => input.Readers++);
            if (instruction.Target is null)
            {
                makers[instruction.Variable ?? instruction.Node] = steps[^1];
            }
        }

        var order = Enumerable.Reverse(new InstructionOrder(steps).placed).SelectMany(step => step.Instructions);
        return [.. order, .. instructions.Skip(count)];
    }

    private bool IsRecent(Step value) => placed.Count - value.LastRead <= Recently;

    private int Best()
    {
        var (best, most) = (0, double.NegativeInfinity);
        for (int k = Math.Max(0, ready.Count - Candidates); k < ready.Count; k++)
        {
            (best, most) = Merit(ready[k]) is var merit && merit > most ? (k, merit) : (best, most);
        }

        return best;
    }

    private double Merit(Step step)
    {
        var (shared, opened) = (0, IsRecent(step) ? -1 : 0);
        foreach (var input in step.Inputs)
        {
            shared += IsRecent(input) ? 1 : 0;
            opened += input.IsMadeHere && !IsRecent(input) ? 1 : 0;
        }

        return RegisterWeight * (shared - (IsCrowded ? opened : 0))
            + DepthWeight * step.Depth
            + CriticalWeight * Math.Max(0, step.Depth - CyclesPerStep * (count - placed.Count))
            - Math.Clamp(step.Due - placed.Count, 0, LongestWait);
    }

    private void Place(int index)
    {
        var step = ready[index];
        ready.RemoveAt(index);
        open.Remove(step);
        foreach (var input in step.Inputs)
        {
            if (input.IsMadeHere && !IsRecent(input))
            {
                open.Add(input);
            }

            input.LastRead = placed.Count;
            input.Due = Math.Max(input.Due, Math.Max(placed.Count, step.Due) + input.Latency);
            if (input.IsMadeHere && --input.Readers == 0)
            {
                ready.Add(input);
            }
        }

        placed.Add(step);
    }

    /// <summary>An instruction and the stores of its result; or none, for a value from outside the section.</summary>
    private sealed class Step
    {
        public Step(List<Instruction> instructions, Step[] inputs)
        {
            (Instructions, Inputs, IsMadeHere) = (instructions, inputs, instructions.Count > 0);
            Latency = !IsMadeHere ? 0 : instructions[0].Node.Op switch
            {
                Op.Divide => 14,
                Op.Sqrt => 20,
                Op.IfLess or Op.IfLessOrEqual or Op.IfEqual => 6,
                Op.Multiply or Op.Add or Op.Subtract => 3,
                Op.Min or Op.Max or Op.Abs => 1,
                _ => 4,
            };
            Depth = Latency + (inputs.Length == 0 ? 0 : inputs.Max(input => input.Depth));
        }

        public List<Instruction> Instructions { get; }

        public Step[] Inputs { get; }

        public bool IsMadeHere { get; }

        /// <summary>In cycles, by a rough model of the processor.</summary>
        public int Latency { get; }

        /// <summary>The longest path from the start of the section to its result, in cycles.</summary>
        public int Depth { get; }

        /// <summary>Those that have no place yet.</summary>
        public int Readers { get; set; }

        /// <summary>The place of the last reader that got one. Places count back from the end.</summary>
        public int LastRead { get; set; } = -Recently - 1;

        /// <summary>The first place at which no reader would wait for it.</summary>
        public int Due { get; set; }
    }
}
