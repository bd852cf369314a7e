namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// Tracks which values of a row kernel are in registers. RyuJIT would spill to a stack that is not aligned for wide
/// vectors, so we keep it from having to: the value needed latest gives way (Belady).
/// </summary>
internal sealed class RegisterFile
{
    /// <summary>A value read from memory stays in a register if it is read again within so many instructions.</summary>
    private const int Soon = 32;

    private readonly Dictionary<Expr, Queue<int>> uses = [];
    private readonly Expr?[] registers = new Expr?[VectorTarget.Registers];
    private int now = -1;
    private int endOfLoop;

    public RegisterFile(IEnumerable<Instruction> instructions)
    {
        foreach (var (position, step) in instructions.Index())
        {
            foreach (var input in step.Inputs)
            {
                uses.TryAdd(input, []);
                uses[input].Enqueue(position);
            }
        }
    }

    public IEnumerable<Expr> Held => registers.OfType<Expr>();

    public void StartLoop(int instructions)
    {
        Array.Clear(registers);
        endOfLoop = now + instructions;
    }

    /// <summary>Moves on to the next instruction, which reads these values.</summary>
    public void Step(IEnumerable<Expr> inputs)
    {
        now++;
        foreach (var input in inputs)
        {
            uses[input].Dequeue();
        }
    }

    public int RegisterOf(Expr value) => Array.IndexOf(registers, value);

    public bool IsDead(Expr value) => NextUse(value) == int.MaxValue;

    public bool OutlivesLoop(Expr value) => !IsDead(value) && uses[value].Last() > endOfLoop;

    /// <summary>
    /// The register for a value in memory, and what must leave it first; −1 if the value is not worth one.
    /// </summary>
    public (int Register, Expr? Evicted) ChooseForLoad(Expr value, Expr[] inputs)
    {
        if (RegisterOf(value) >= 0 || NextUse(value) > Math.Min(now + Soon, endOfLoop))
        {
            return (-1, null);
        }

        if (Array.IndexOf(registers, null) is >= 0 and var free)
        {
            return (free, null);
        }

        // An eviction may cost a store besides the load, so it must gain more than it does for a result.
        var latest = Held.Where(held => !inputs.Contains(held)).MaxBy(NextUse)!;
        return NextUse(latest) - now > 2 * (NextUse(value) - now) ? (RegisterOf(latest), latest) : (-1, null);
    }

    /// <summary>
    /// The register for a result, and what must leave it first; −1 if the result is best put in memory.
    /// </summary>
    public (int Register, Expr? Evicted) ChooseForResult(Expr value)
    {
        // An input that dies here comes first, since a multiply-add overwrites one of its operands.
        int free = Array.FindIndex(registers, held => held is not null && IsDead(held));
        free = free >= 0 ? free : Array.IndexOf(registers, null);
        if (free >= 0)
        {
            return (free, null);
        }

        var latest = Held.MaxBy(NextUse)!;
        return NextUse(latest) > NextUse(value) ? (RegisterOf(latest), latest) : (-1, null);
    }

    public void Assign(int register, Expr value) => registers[register] = value;

    public void Release(Expr value)
    {
        if (RegisterOf(value) is >= 0 and var register)
        {
            registers[register] = null;
        }
    }

    private int NextUse(Expr value) =>
        uses.TryGetValue(value, out var positions) && positions.TryPeek(out int next) ? next : int.MaxValue;
}
