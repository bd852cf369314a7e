using System.Reflection.Emit;
using ClusterFlow.Solver.Kernels.Gpu.Planning;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Writes the IL of a thread's steps.</summary>
/// <param name="il">Where to.</param>
/// <param name="operations">Writes single operations.</param>
/// <param name="shared">The block's shared memory.</param>
/// <param name="program">The steps.</param>
/// <param name="firstSpare">The slot of the work array that is the program's first spare one.</param>
internal sealed class StepEmitter(
    ILGenerator il, ScalarEmitter operations, SharedSlots shared, ThreadProgram program, int firstSpare)
{
    private readonly Label end = il.DefineLabel();

    /// <summary>The end of the present branch, or the start of the present loop.</summary>
    private Label jump;
    private LocalBuilder? turns;

    /// <param name="pushStores">Pushes whether the thread has a cell of its own.</param>
    /// <param name="pushTotals">Pushes the address of the block's <see cref="Totals"/>.</param>
    public void Emit(Action pushStores, Action pushTotals)
    {
        foreach (var step in program.Steps)
        {
            Emit(step, pushStores, pushTotals);
        }

        il.MarkLabel(end);
    }

    private void Emit(Step step, Action pushStores, Action pushTotals)
    {
        var (value, tile) = (step.Value, program.Pass.Tile);
        switch (step.Act)
        {
            case Act.Compute or Act.Reread when value.Payload is Neighbour neighbour:
                int threadsAway = neighbour.Offset[tile.Axis] * tile.Stride;
                shared.PushReference(program.PlaceOf(value.Operands[0]).Slot, threadsAway);
                operations.Read(isRepeat: step.Act == Act.Reread);
                operations.Keep(value);
                break;
            case Act.Reread:
                operations.Load((Source)value.Payload!, isRepeat: true);
                operations.Keep(value);
                break;
            case Act.Compute:
                operations.Compute(value);
                operations.Keep(value);
                break;
            case Act.Put:
                Put(value, program.PlaceOf(value));
                break;
            case Act.Recall:
                Recall(value, program.PlaceOf(value));
                break;
            case Act.Store:
                operations.Store(program.Pass.Stores[step.Index].Target, value);
                break;
            case Act.Offer:
                pushTotals();
                il.Emit(OpCodes.Ldc_I8, (long)step.Index);
                operations.Push(value);
                il.Emit(OpCodes.Call, ((Delegate)Totals.Maximise).Method);
                break;
            case Act.Barrier:
                shared.Barrier();
                break;
            case Act.Retire:
                pushStores();
                il.Emit(OpCodes.Ldc_I8, 0L);
                il.Emit(OpCodes.Beq, end);
                break;
            case Act.Branch:
                operations.Compare(Op.IfLess, 0, value);
                il.Emit(OpCodes.Brfalse, jump = il.DefineLabel());
                break;
            case Act.Merge:
                il.MarkLabel(jump);
                break;
            case Act.Loop:
                StartLoop(new Iteration(value));
                break;
            default:
                Repeat(new Iteration(value));
                operations.Keep(value);
                break;
        }
    }

    private Source Spare(Place place) => WorkLayout.Slot(firstSpare + place.Slot);

    private void Put(Expr value, Place place)
    {
        if (place.IsShared)
        {
            shared.PushReference(place.Slot);
            operations.Push(value);
            il.Emit(OpCodes.Stind_R8);
        }
        else
        {
            operations.Store(Spare(place), value);
        }
    }

    private void Recall(Expr value, Place place)
    {
        if (place.IsShared)
        {
            shared.PushReference(place.Slot);
            operations.Read(isRepeat: true);
        }
        else
        {
            operations.Load(Spare(place), isRepeat: true);
        }

        operations.Keep(value);
    }

    private void StartLoop(Iteration loop)
    {
        turns = il.DeclareLocal(typeof(int));
        Assign(loop, loop.Guess, 1);
        il.MarkLabel(jump = il.DefineLabel());
    }

    private void Repeat(Iteration loop)
    {
        var done = il.DefineLabel();
        Assign(loop, loop.Next, loop.StillActive);
        operations.Compare(Op.IfEqual, loop.Active, 0);
        il.Emit(OpCodes.Brtrue, done);
        il.CountAndRepeat(turns!, Iteration.MostTurns, jump);
        il.MarkLabel(done);
        operations.Compute(loop.Result);
    }

    private void Assign(Iteration loop, Expr unknown, Expr active)
    {
        operations.Push(unknown);
        operations.Push(active);
        operations.Keep(loop.Active);
        operations.Keep(loop.Unknown);
    }
}
