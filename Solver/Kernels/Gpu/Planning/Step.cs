namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>What a <see cref="Step"/> does with its value.</summary>
internal enum Act
{
    /// <summary>Computes or loads it, or reads it from another thread.</summary>
    Compute,

    /// <summary>Writes it to its <see cref="Place"/>.</summary>
    Put,

    /// <summary>Reads it back from there.</summary>
    Recall,

    /// <summary>Reads it once more from where it first came.</summary>
    Reread,

    Store,

    /// <summary>Offers it to a maximum.</summary>
    Offer,

    /// <summary>Waits for all threads of the block.</summary>
    Barrier,

    /// <summary>Ends the threads that have no cell of their own.</summary>
    Retire,

    /// <summary>Skips to <see cref="Merge"/> unless it is above 0. What is skipped is then not chosen.</summary>
    Branch,
    Merge,

    /// <summary>Starts the <see cref="Iteration"/> that it is.</summary>
    Loop,

    /// <summary>Ends a turn of that, and has the value after the last.</summary>
    Repeat,
}

/// <summary>One thing that a thread does.</summary>
/// <param name="Act">What.</param>
/// <param name="Value">With which value.</param>
/// <param name="Inputs">The values that must be in registers for it.</param>
/// <param name="Index">Which store or maximum of the pass.</param>
internal sealed record Step(Act Act, Expr Value, Expr[] Inputs, int Index = 0)
{
    public bool MakesValue => Act is Act.Compute or Act.Recall or Act.Reread or Act.Repeat;

    /// <summary>A step that needs its value and no other.</summary>
    public static Step On(Expr value, Act act, int index = 0) => new(act, value, CellSchedule.Values([value]), index);

    public static Step Plain(Act act) => On(0, act);

    /// <summary>Whether a value is read from memory, and so can be read again instead of being kept.</summary>
    public static bool IsRead(Expr value) => value.Op is Op.Load or Op.Neighbour;
}

/// <summary>Where a thread keeps a value outside its registers: a slot of shared memory or the work array.</summary>
internal readonly record struct Place(bool IsShared, int Slot);
