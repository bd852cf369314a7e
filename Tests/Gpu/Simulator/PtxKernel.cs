using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace ClusterFlow.Tests.Gpu.Simulator;

/// <summary>
/// Reads and executes one PTX entry point. It refuses any line that it does not know, so also calls and local memory,
/// and any register that is undeclared or of the wrong type.
/// </summary>
internal sealed partial class PtxKernel
{
    private const int True = 0;
    private const int BlockNumber = 1;
    private const int ThreadNumber = 2;
    private const int Ended = int.MaxValue;

    private readonly Dictionary<string, int> slots = new() { ["true"] = True, ["%ctaid.x"] = 1, ["%tid.x"] = 2 };
    private readonly List<ulong> initial = [1, 0, 0];
    private readonly Dictionary<string, (string Type, int Count)> declared = [];
    private readonly Dictionary<string, int> labels = [];
    private readonly List<int> parameters = [];
    private readonly Step[] steps;

    public PtxKernel(string ptx)
    {
        var statements = new List<string>();
        foreach (string line in ptx.Split('\n').Select(line => line.Trim()))
        {
            if (line.EndsWith(';') && !line.StartsWith('.'))
            {
                statements.Add(line[..^1]);
            }
            else if (line.EndsWith(':'))
            {
                labels.Add(line[..^1], statements.Count);
            }
            else
            {
                Declare(line.Split([' ', '\t', ',', '<', '>', ';', '('], StringSplitOptions.RemoveEmptyEntries), line);
            }
        }

        steps = [.. statements.Select(Parse)];
    }

    private enum Kind
    {
        Compute,
        Load,
        Store,
        Reduce,
        Branch,
        LoadShared,
        StoreShared,
        Barrier,
    }

    public string Name { get; private set; } = "";

    public string Target { get; private set; } = "";

    /// <summary>The launch bound, or 0 if there is none.</summary>
    public int MostThreads { get; private set; }

    public int SharedBytes { get; private set; }

    public int ParameterCount => parameters.Count;

    public IEnumerable<string> Opcodes => steps.Select(step => step.Opcode);

    /// <summary>
    /// Runs the threads one by one and backwards, to upset a kernel that counts on their order. Each goes as far as the
    /// next barrier, where all of its block must arrive.
    /// </summary>
    public void Run(int blocks, int threads, long[] arguments, DeviceMemory memory)
    {
        ulong[] start = [.. initial];
        foreach (var (slot, argument) in parameters.Zip(arguments))
        {
            start[slot] = (ulong)argument;
        }

        bool hasBarrier = Array.Exists(steps, step => step.Kind == Kind.Barrier);
        ulong[][] files = [.. Enumerable.Range(0, threads).Select(_ => hasBarrier ? [.. start] : start)];
        var (shared, stops) = (new BlockMemory(SharedBytes), new int[threads]);
        for (int block = blocks - 1; block >= 0; block--)
        {
            shared.Reset();
            for (int next = 0; next != Ended; next = stops[0])
            {
                for (int thread = threads - 1; thread >= 0; thread--)
                {
                    (files[thread][BlockNumber], files[thread][ThreadNumber]) = ((ulong)block, (ulong)thread);
                    stops[thread] = RunThread(next, files[thread], memory, shared);
                }

                shared.PassBarrier();
                if (stops.AsSpan().ContainsAnyExcept(stops[0]))
                {
                    throw new InvalidOperationException("a barrier that some threads of a block do not reach");
                }
            }
        }
    }

    [GeneratedRegex(@"^(?:@(?<not>!)?(?<guard>%p\d+)\s+)?(?<opcode>[a-z0-9.]+)\s*(?<operands>.*)$")]
    private static partial Regex Statement();

    /// <summary>From a step to the end, or to a barrier. Returns where to go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunThread(int next, ulong[] registers, DeviceMemory memory, BlockMemory shared)
    {
        while (next < steps.Length)
        {
            var step = steps[next++];
            if (registers[step.Guard] != step.GuardValue)
            {
                continue;
            }

            var (a, b) = (registers[step.A], registers[step.B]);
            switch (step.Kind)
            {
                case Kind.Compute:
                    registers[step.Result] = step.Compute!(a, b, registers[step.C]);
                    break;
                case Kind.Load:
                    registers[step.Result] = memory.Load(a, step.Bytes);
                    break;
                case Kind.Store:
                    memory.Store(a, step.Bytes, b);
                    break;
                case Kind.Reduce:
                    memory.Store(a, step.Bytes, step.Compute!(memory.Load(a, step.Bytes), b, 0));
                    break;
                case Kind.LoadShared:
                    registers[step.Result] = shared.Load(a, (int)registers[ThreadNumber]);
                    break;
                case Kind.StoreShared:
                    shared.Store(a, (int)registers[ThreadNumber], b);
                    break;
                case Kind.Barrier:
                    return next;
                default:
                    next = step.Result;
                    break;
            }
        }

        return Ended;
    }

    private void Declare(string[] words, string line)
    {
        switch (words)
        {
            case [] or ["//", ..] or ["{" or "}" or ")"]:
            case [".version" or ".minnctapersm", _] or [".address_size", "64"]:
                break;
            case [".target", var target]:
                Target = target;
                break;
            case [".visible", ".entry", var name] when Name == "":
                Name = name;
                break;
            case [".param", ".b64", var name]:
                parameters.Add(NewSlot($"[{name}]", 0));
                break;
            case [".maxntid", var count, "1", "1"]:
                MostThreads = int.Parse(count, CultureInfo.InvariantCulture);
                break;
            case [".shared", ".align", "8", ".b8", var array] when SharedBytes == 0:
                string[] parts = array.Split('[', ']');
                NewSlot(parts[0], 0);
                SharedBytes = int.Parse(parts[1], CultureInfo.InvariantCulture);
                break;
            case [".reg", var type, var prefix, var count]:
                declared.Add(prefix, (type[1..], int.Parse(count, CultureInfo.InvariantCulture)));
                break;
            default:
                throw new NotSupportedException($"The PTX line '{line}' is not known.");
        }
    }

    private Step Parse(string statement)
    {
        var parts = Statement().Match(statement).Groups;
        string opcode = parts["opcode"].Value;
        string[] x = parts["operands"].Value.Split(',', StringSplitOptions.TrimEntries);
        string Register(string address) => address is ['[', .. var register, ']'] ? register : "";
        int Address(string operand) => Slot(Register(operand), "i64");
        int Shared(string operand) => Slot(Register(operand), "i32");
        int Bytes(string type) => type.EndsWith("64", StringComparison.Ordinal) ? 8 : 4;
        var step = opcode.Split('.') switch
        {
            ["ret"] => new Step(opcode, Kind.Branch, Ended),
            ["bar", "sync"] when x is ["0"] => new Step(opcode, Kind.Barrier, 0),
            ["ld", "shared", "f64"] => new Step(opcode, Kind.LoadShared, Slot(x[0], "f64"), Shared(x[1])),
            ["ld", "volatile", "shared", "b64"] => new Step(opcode, Kind.LoadShared, Slot(x[0], "b64"), Shared(x[1])),
            ["ld", "relaxed", "cta", "global", "b64"] =>
                new Step(opcode, Kind.Load, Slot(x[0], "b64"), Address(x[1]), Bytes: 8),
            ["st", "shared", "f64"] => new Step(opcode, Kind.StoreShared, 0, Shared(x[0]), Slot(x[1], "f64")),
            ["bra"] or ["bra", "uni"] => new Step(opcode, Kind.Branch, labels[x[0]]),
            ["ld", "param", "b64"] =>
                new Step(opcode, Kind.Compute, Slot(x[0], "b64"), slots[x[1]], Compute: (a, _, _) => a),
            ["ld", "global", ("f64" or "f32" or "b64") and var type] =>
                new Step(opcode, Kind.Load, Slot(x[0], type), Address(x[1]), Bytes: Bytes(type)),
            ["st", "global", ("f64" or "f32" or "b64") and var type] =>
                new Step(opcode, Kind.Store, 0, Address(x[0]), Slot(x[1], type), Bytes: Bytes(type)),
            ["red", "global", var name, ("u64" or "s64") and var type] => new Step(
                opcode, Kind.Reduce, 0, Address(x[0]), Slot(x[1], "i64"), 0, 8,
                PtxOperations.Find($"{name}.{type}").Compute),
            _ => Computation(opcode, x),
        };
        return parts["guard"].Success
            ? step with { Guard = Slot(parts["guard"].Value, "pred"), GuardValue = parts["not"].Success ? 0UL : 1 }
            : step;
    }

    private Step Computation(string opcode, string[] operands)
    {
        var (types, compute) = PtxOperations.Find(opcode);
        int[] x = [.. types.Split(' ').Select((type, k) => Slot(operands[k], type)), 0, 0];
        return x.Length == operands.Length + 2
            ? new Step(opcode, Kind.Compute, x[0], x[1], x[2], x[3], Compute: compute)
            : throw new NotSupportedException($"{opcode} has too many operands.");
    }

    /// <summary>Where an operand is kept. A constant is a register that nothing writes.</summary>
    private int Slot(string operand, string type)
    {
        string prefix = operand.TrimEnd("0123456789".ToCharArray());
        var (actual, bits) = operand switch
        {
            "%ctaid.x" or "%tid.x" => ("b32", 0UL),
            ['%', ..] when declared.TryGetValue(prefix, out var registers)
                && int.Parse(operand[prefix.Length..], CultureInfo.InvariantCulture) < registers.Count =>
                (registers.Type, 0UL),
            ['_', ..] when slots.ContainsKey(operand) => ("b64", 0UL),
            ['0', 'd', .. var hex] => ("f64", Convert.ToUInt64(hex, 16)),
            _ when type[0] != 'f' && ulong.TryParse(operand, out ulong number)
                && (type[^1] == '4' || number <= uint.MaxValue) => (type, number),
            _ => throw new NotSupportedException($"The PTX operand '{operand}' is not known."),
        };

        // Untyped bits agree with every type of their size.
        if (actual != type && !(actual[1..] == type[1..] && (actual[0] == 'b' || type[0] == 'b')))
        {
            throw new NotSupportedException($"The PTX operand {operand} is a {actual} where a {type} is needed.");
        }

        return slots.TryGetValue(operand, out int slot) ? slot : NewSlot(operand, bits);
    }

    private int NewSlot(string name, ulong bits)
    {
        initial.Add(bits);
        return slots[name] = initial.Count - 1;
    }

    /// <summary>The result of a branch is the step to go to.</summary>
    private sealed record Step(
        string Opcode, Kind Kind, int Result, int A = 0, int B = 0, int C = 0, int Bytes = 0,
        PtxOperations.Operation? Compute = null)
    {
        public int Guard { get; init; } = True;

        public ulong GuardValue { get; init; } = 1;
    }
}
