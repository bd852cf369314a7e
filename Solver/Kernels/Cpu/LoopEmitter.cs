using System.Reflection.Emit;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// Writes the IL of a method (pointers, scratch, constants, count) that runs instructions along a row.
/// </summary>
internal sealed class LoopEmitter(
    ILGenerator il, VectorTarget target, RegisterFile registers, Scratch scratch, ConstantPool constants)
{
    private readonly Dictionary<int, LocalBuilder> locals = [];
    private readonly RowMemory memory = new(il, target);

    /// <summary>
    /// Given a variable to test, the method returns whether that is other than 0 in any lane. Given a guard, it skips
    /// the vectors in which that is 0 throughout.
    /// </summary>
    public void Emit(Instruction[] instructions, IReadOnlyList<Location> prefetches, Expr? tested, Expr? guard)
    {
        var any = il.DeclareLocal(typeof(bool));
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Stloc, any);
        memory.StartLoop();
        registers.StartLoop(instructions.Length);
        var skipped = il.DefineLabel();
        if (guard is not null)
        {
            memory.Open(HomeOf(guard)!.Value);
            memory.Load(HomeOf(guard)!.Value);
            target.AnyNonZero(il);
            il.Emit(OpCodes.Brfalse, skipped);
        }

        int fetched = 0;
        foreach (var (index, instruction) in instructions.Index())
        {
            Emit(instruction);

            // Spread out, since a burst of them would fill the queue of misses and stall.
            while (fetched * instructions.Length < (index + 1) * prefetches.Count)
            {
                memory.Prefetch(prefetches[fetched++]);
            }
        }

        foreach (var value in registers.Held)
        {
            Spill(value);
        }

        if (tested is not null)
        {
            memory.Load(scratch.HomeOf(tested)!.Value);
            target.AnyNonZero(il);
            il.Emit(OpCodes.Ldloc, any);
            il.Emit(OpCodes.Or);
            il.Emit(OpCodes.Stloc, any);
        }

        il.MarkLabel(skipped);
        memory.EndLoop();
        il.Emit(OpCodes.Ldloc, any);
        il.Emit(OpCodes.Ret);
    }

    private void Emit(Instruction step)
    {
        registers.Step(step.Inputs);
        foreach (var location in step.Inputs.Select(scratch.HomeOf).Append(step.Target).OfType<Location>())
        {
            memory.Open(location);
        }

        if (step.Target is { } result)
        {
            memory.Store(result, () => Push(step.Node));
            scratch.NoteResult(step.Node, result);
        }
        else if (step.Variable is { } variable)
        {
            memory.Store(Place(variable), () => Push(step.Node));
        }
        else
        {
            Array.ForEach(step.Inputs, input => KeepIfReadAgain(input, step.Inputs));
            Compute(step.Node);
        }

        foreach (var input in step.Inputs.Where(registers.IsDead))
        {
            scratch.Release(input);
            registers.Release(input);
        }
    }

    private void Compute(Expr node)
    {
        var (register, evicted) = registers.ChooseForResult(node);
        if (evicted is not null)
        {
            Spill(evicted);
        }

        if (register < 0)
        {
            memory.Store(Place(node), () => target.Emit(il, node, Push));
        }
        else
        {
            target.Emit(il, node, Push);
            Pop(node, register);
        }
    }

    private void KeepIfReadAgain(Expr input, Expr[] inputs)
    {
        var (register, evicted) = registers.ChooseForLoad(input, inputs);
        if (evicted is not null)
        {
            Spill(evicted);
        }

        if (register >= 0)
        {
            Push(input);
            Pop(input, register);
        }
    }

    private void Spill(Expr value)
    {
        if (HomeOf(value) is null)
        {
            memory.Store(Place(value), () => Push(value));
        }
    }

    private Location? HomeOf(Expr value) => value.Value is { } constant ? constants.LocationOf(constant)
        : value == Schedule.WithinRow ? constants.WithinRow
        : scratch.HomeOf(value);

    private Location Place(Expr value) => scratch.Place(value, registers.OutlivesLoop(value));

    private void Push(Expr value)
    {
        if (value.Op == Op.Negate)
        {
            target.Emit(il, value, Push);
        }
        else if (registers.RegisterOf(value) is >= 0 and var register)
        {
            il.Emit(OpCodes.Ldloc, locals[register]);
        }
        else
        {
            memory.Load(HomeOf(value)!.Value);
        }
    }

    private void Pop(Expr value, int register)
    {
        if (!locals.TryGetValue(register, out var local))
        {
            locals[register] = local = il.DeclareLocal(target.Vector);
        }

        il.Emit(OpCodes.Stloc, local);
        registers.Assign(register, value);
    }
}
