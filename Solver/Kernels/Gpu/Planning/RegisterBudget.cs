namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// Keeps a thread within its registers, whatever it computes. A value is read when it is first needed. When too many
/// are held, the one that is needed last gives way (Belady 1966), and is read again or recalled from where it was put.
/// </summary>
internal sealed class RegisterBudget
{
    /// <summary>Doubles, of the 127 that 255 registers hold. The rest is for addresses and for divisions.</summary>
    private const int MostValues = 96;

    /// <summary>In a long kernel, of more steps than this, ptxas was seen to need more registers for itself.</summary>
    private const int MostStepsOfAShortKernel = 3000;
    private const int MostValuesOfALongKernel = 84;

    /// <summary>It needed more still where so many values give way that they fill shared memory.</summary>
    private const int MostValuesBesideFullSharedMemory = 72;

    /// <summary>A value in memory already gives way before another that is needed so many times later.</summary>
    private const int CostOfPutting = 4;

    /// <summary>The unknown of a loop, and whether it is still active.</summary>
    private const int LoopVariables = 2;

    private readonly int limit;
    private readonly List<Step> steps;
    private readonly List<Step> fitted = [];
    private readonly Dictionary<Expr, Queue<int>> uses = [];

    /// <summary>In the order of their coming, so that every rank makes the same choice.</summary>
    private readonly List<Expr> held = [];

    /// <summary>What has been put so far, or will be put as soon as it is made.</summary>
    private readonly HashSet<Expr> inMemory = [];
    private readonly HashSet<Expr> toPut = [];
    private readonly HashSet<Expr> read = [];

    /// <summary>What holds a register from the start of the present branch or loop to its end.</summary>
    private readonly HashSet<Expr> pinned = [];

    private int reserved;

    private RegisterBudget(List<Step> steps, bool fillsSharedMemory)
    {
        this.steps = steps;
        limit = fillsSharedMemory ? MostValuesBesideFullSharedMemory
            : steps.Count > MostStepsOfAShortKernel ? MostValuesOfALongKernel
            : MostValues;
        foreach (var (index, step) in steps.Index())
        {
            foreach (var input in step.Inputs)
            {
                uses.TryAdd(input, []);
                uses[input].Enqueue(index);
            }
        }
    }

    /// <summary>The steps, with all that reads and puts values.</summary>
    public static List<Step> Fit(List<Step> steps, bool fillsSharedMemory)
    {
        var budget = new RegisterBudget(steps, fillsSharedMemory);
        for (int index = 0; index < steps.Count; index++)
        {
            index = steps[index].Act is Act.Branch or Act.Loop ? budget.TakeBlock(index) : budget.Take(index);
        }

        // A value is put once, where it is made.
        return [.. budget.fitted.SelectMany<Step, Step>(step =>
            step.Act == Act.Put && budget.toPut.Contains(step.Value) ? []
            : step.Act is Act.Compute or Act.Repeat && budget.toPut.Contains(step.Value)
                ? [step, Step.On(step.Value, Act.Put)]
            : [step])];
    }

    private int Take(int index)
    {
        var step = steps[index];
        Bring(step.Inputs, index);
        Array.ForEach(step.Inputs, input => uses[input].Dequeue());
        held.RemoveAll(value => !IsNeeded(value) && !pinned.Contains(value));
        if (step.MakesValue && !held.Contains(step.Value))
        {
            MakeRoom(1, index, []);
            held.Add(step.Value);
        }

        inMemory.UnionWith(step.Act == Act.Put ? [step.Value] : []);
        fitted.Add(step);
        return index;
    }

    /// <summary>
    /// A branch or a loop; returns its last step. A branch's results hold their registers from its start, and what a
    /// loop finds in registers stays there for its next turn.
    /// </summary>
    private int TakeBlock(int first)
    {
        int last = steps.FindIndex(first, step => step.Act is Act.Merge or Act.Repeat);
        var body = steps[(first + 1)..last];
        Bring(steps[first].Inputs, first);
        if (steps[first].Act == Act.Loop)
        {
            reserved = LoopVariables;
            MakeRoom(Math.Min(OwnNeed(first, last), limit * 3 / 4), first, steps[first].Inputs);
            pinned.UnionWith(held.Where(value => uses[value].Any(use => use > first && use <= last)));
        }
        else
        {
            pinned.UnionWith(body.Select(step => step.Value).Where(v => uses[v].Last() > last).Take(limit / 3));
            MakeRoom(pinned.Count, first, steps[first].Inputs);
            held.AddRange(pinned);
        }

        Take(first);
        int start = fitted.Count;
        for (int index = first + 1; index <= last; index++)
        {
            Take(index);
        }

        // A thread that skipped the branch has none of what was read in it.
        var inside = fitted[start..].Where(step => step.MakesValue).Select(step => step.Value).ToHashSet();
        if (steps[last].Act == Act.Merge)
        {
            held.FindAll(value => inside.Contains(value) && !pinned.Contains(value)).ForEach(GiveWay);
        }

        pinned.Clear();
        reserved = 0;
        return last;
    }

    /// <summary>The most values that a loop's body holds of its own, with the three operands of a step.</summary>
    private int OwnNeed(int first, int last)
    {
        var (ends, most) = (new PriorityQueue<int, int>(), 0);
        for (int index = first + 1; index < last; index++)
        {
            while (ends.TryPeek(out _, out int end) && end <= index)
            {
                ends.Dequeue();
            }

            ends.Enqueue(index, uses[steps[index].Value].Last());
            most = Math.Max(most, ends.Count);
        }

        return most + 3;
    }

    private bool IsNeeded(Expr value) => uses.GetValueOrDefault(value)?.Count > 0;

    private void Bring(Expr[] inputs, int index)
    {
        foreach (var input in inputs.Where(input => !held.Contains(input)))
        {
            MakeRoom(1, index, inputs);
            held.Add(input);
            fitted.Add(new(!Step.IsRead(input) ? Act.Recall : read.Add(input) ? Act.Compute : Act.Reread, input, []));
        }
    }

    private void MakeRoom(int count, int index, Expr[] needed)
    {
        long Remoteness(Expr value) => !IsNeeded(value) ? long.MaxValue
            : (uses[value].Peek() - index) * (Step.IsRead(value) || inMemory.Contains(value) ? CostOfPutting : 1);
        while (held.Count + reserved + count > limit)
        {
            GiveWay(held.Where(value => !pinned.Contains(value) && !needed.Contains(value)).MaxBy(Remoteness)!);
        }
    }

    private void GiveWay(Expr value)
    {
        held.Remove(value);
        if (IsNeeded(value) && !Step.IsRead(value) && inMemory.Add(value))
        {
            toPut.Add(value);
        }
    }
}
