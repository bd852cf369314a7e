namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// Expressions compiled to run over arrays on the host, with the arithmetic of the solver's kernels. A result does
/// not depend on the other points of its batch. It is not for two threads at once.
/// </summary>
internal sealed class CompiledFunction
{
    private const int Batch = 64;

    private readonly RowKernel kernel;
    private readonly int inputCount;
    private readonly int outputCount;
    private readonly double[] columns;
    private readonly double[] scratch;

    public CompiledFunction(IReadOnlyList<Expr> variables, IReadOnlyList<Expr> results, VectorTarget? target = null)
    {
        target ??= VectorTarget.Widest;
        (inputCount, outputCount) = (variables.Count, results.Count);
        var lowering = new Lowering(target.HasScaleB);
        var inputs = variables.Index().ToDictionary(input => input.Item, input => new Location(0, input.Index * Batch));
        var stores = results.Select((result, k) => (new Location(0, (inputCount + k) * Batch), lowering.Lower(result)));
        kernel = RowKernel.Compile("function", new RowProgram([.. stores], inputs, Batch), target);
        columns = GC.AllocateArray<double>((inputCount + outputCount) * Batch, pinned: true);
        scratch = GC.AllocateArray<double>(kernel.ScratchLength + 8, pinned: true);
    }

    public unsafe void Evaluate(double[][] inputs, double[][] outputs, int count)
    {
        fixed (double* columnsStart = columns, scratchStart = scratch)
        {
            nint pointer = (nint)columnsStart;
            for (int start = 0; start < count; start += Batch)
            {
                int length = Math.Min(Batch, count - start);
                for (int k = 0; k < inputCount; k++)
                {
                    Array.Copy(inputs[k], start, columns, k * Batch, length);
                }

                kernel.Run(&pointer, (double*)FieldLayout.RoundUp((long)scratchStart, 64), length);
                for (int k = 0; k < outputCount; k++)
                {
                    Array.Copy(columns, (inputCount + k) * Batch, outputs[k], start, length);
                }
            }
        }
    }

    /// <summary>The results at one point.</summary>
    public double[] Evaluate(params double[] inputs)
    {
        double[][] outputs = [.. Enumerable.Range(0, outputCount).Select(_ => new double[1])];
        Evaluate([.. inputs.Select(input => new[] { input })], outputs, 1);
        return [.. outputs.Select(output => output[0])];
    }
}
