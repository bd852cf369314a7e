using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Gpu.Simulator;
using static ClusterFlow.Solver.Symbolic.Functions;
using static ClusterFlow.Solver.Symbolic.FurtherFunctions;

namespace ClusterFlow.Tests.Gpu;

/// <summary>Single operations, reductions and addresses in executed PTX, where compilers tend to go wrong.</summary>
[NonParallelizable]
internal sealed class ArithmeticTests
{
    private static readonly Source First = new(SourceKind.Array, 0);
    private static readonly Source Second = new(SourceKind.Array, 1);

    private static readonly double[] Awkward =
    [
        double.NaN, double.PositiveInfinity, double.NegativeInfinity, 0, -0.0, double.Epsilon, 1e-310, 1e-17, 0.1,
        0.5, 1, -1, 2, 2.5, -3.7, 709.7, 710, -745, -746, 1e6, 1e300, double.MaxValue, double.MinValue,
    ];

    private static IEnumerable<TestCaseData> Formulas()
    {
        var (x, y) = (First.Value, Second.Value);
        Expr Raw(Op op, params Expr[] operands) => Expr.Node(op, operands);
        Expr[] comparisons =
        [
            .. from test in (Op[])[Op.IfLess, Op.IfLessOrEqual, Op.IfEqual]
               from pair in (Expr[][])[[x, y], [x, 1], [1, x], [0, x]]
               select Raw(test, pair[0], pair[1], 3, 4),
            Min(x, y), Max(x, y), Raw(Op.Min, 1, x), Raw(Op.Min, x, 1), Raw(Op.Max, 1, x), Raw(Op.Max, x, 1),
        ];
        Expr[] nestedConstants =
        [
            Raw(Op.Subtract, 1, Raw(Op.Subtract, 2, x)), Raw(Op.Subtract, Raw(Op.Subtract, x, 1e17), -1e17),
            Raw(Op.Add, Raw(Op.Add, x, 1e17), -1e17), Raw(Op.Multiply, 1e-300, Raw(Op.Multiply, 1e300, x)),
            Raw(Op.Divide, Raw(Op.Divide, x, 3), 7), Raw(Op.Subtract, 0, x), Raw(Op.Add, x, 0), Raw(Op.Multiply, 0, x),
        ];
        Expr[] functions =
            [Exp(x), Log(x), Atan(x), Sin(x), Cos(x), Sqrt(x), Abs(x), 1 / x, x / y, Pow(x, y), Tanh(x), x * y + x];
        Expr[] further = [Floor(x), Mod(x, y), Sign(x), Log10(x), Asin(x), Acos(x), Asinh(x), Erf(x), Erfc(x)];
        yield return new TestCaseData((object)further).SetArgDisplayNames("further functions");
        yield return new TestCaseData((object)comparisons).SetArgDisplayNames("comparisons");
        yield return new TestCaseData((object)nestedConstants).SetArgDisplayNames("nested constants");
        yield return new TestCaseData((object)functions).SetArgDisplayNames("functions");
    }

    [TestCaseSource(nameof(Formulas))]
    public void OperationsHaveTheBitsOfTheCpu(Expr[] formulas)
    {
        double[] x = [.. Awkward.SelectMany(a => Awkward.Select(_ => a))];
        double[] y = [.. Awkward.SelectMany(_ => Awkward)];
        var layout = new FieldLayout(new Index3(x.Length, 1, 1), default);
        var pipeline = new Pipeline("test", [.. formulas.Select((f, k) => (new Source(SourceKind.Array, 2 + k), f))]);
        IEnumerable<string[]> Results(IBackend opened)
        {
            using var backend = opened;
            DeviceArray[] arrays =
                [.. Enumerable.Range(0, 2 + formulas.Length).Select(_ => backend.Allocate(layout.Length))];
            arrays[0].Write(layout.IndexOf(default), x);
            arrays[1].Write(layout.IndexOf(default), y);
            backend.Compile(pipeline, layout).Run(layout.Interior, new Bindings(arrays, [], []));
            foreach (var array in arrays)
            {
                var values = new double[x.Length];
                array.Read(layout.IndexOf(default), values);
                array.Dispose();
                yield return [.. values.Select((value, i) => $"({x[i]}, {y[i]}) gives {value:R}")];
            }
        }

        Assert.That(Results(Gpu()).ToList(), Is.EqualTo(Results(new CpuBackend(1, VectorTarget.Bits128)).ToList()));
    }

    /// <summary>ILGPU's CPU accelerator, which runs the IL, has the right answer each time.</summary>
    [TestCase(nameof(MiscompiledKernels.ConstantOnTheLeft), double.NaN, 4)]
    [TestCase(nameof(MiscompiledKernels.NestedConstants), 1.1e-16, -1)]
    [TestCase(nameof(MiscompiledKernels.CopySign), -5, -3)]
    public void ExecutingThePtxShowsAMiscompilation(string kernel, double input, double right)
    {
        Assert.That(RunOn(new IlgpuCpu(), kernel, input), Is.EqualTo(right));
        Assert.That(RunOn(SimulatedGpu.Open(), kernel, input), Is.Not.EqualTo(right));
    }

    [Test]
    public void ExecutingThePtxShowsAMiscompiledAddress()
    {
        const string Kernel = nameof(MiscompiledKernels.NegativeOffset);
        Assert.That(RunOn(new IlgpuCpu(), Kernel, 0), Is.EqualTo(3));
        var fault = Assert.Throws<DeviceException>(() => RunOn(SimulatedGpu.Open(), Kernel, 0));
        Assert.That(fault!.Message, Does.Contain("illegal memory access"));
    }

    [TestCase("call.uni (retval0), exp, (param0);")]
    [TestCase(".local .align 8 .b8 depot[8];")]
    [TestCase(".extern .func exp();")]
    [TestCase("mul.f64 %fd1, %fd1, %fd1;")]
    [TestCase("add.s64 %fd1, %fd1, 1;")]
    [TestCase("neg.f64 %fd2, %fd1;")]
    public void TheInterpreterRefusesWhatItDoesNotKnow(string line) =>
        Assert.Throws<NotSupportedException>(() => _ = new PtxKernel($".reg .f64 %fd<2>;\n{line}"));

    [TestCase(new[] { 1e100, 1, -1e100, -1e-3, 5e-324 }, 1 - 1e-3, 1e100)]
    [TestCase(new[] { -3.0, -2, -7 }, -12, -2)]
    [TestCase(new[] { 1, double.NaN, double.PositiveInfinity }, double.NaN, double.NaN)]
    public void RowsAreAddedExactlyAndANaNWins(double[] rows, double sum, double maximum)
    {
        var layout = new FieldLayout(new Index3(1, rows.Length, 1), default);
        using var backend = Gpu();
        using var array = backend.Allocate(layout.Length);
        foreach (var (y, value) in rows.Index())
        {
            array.Write(layout.IndexOf(new Index3(0, y, 0)), [value]);
        }

        var kernel = backend.Compile(
            new Pipeline("test", [], Reduction.Total(First.Value), Reduction.Largest(First.Value)), layout);
        for (int run = 0; run < 2; run++)
        {
            var (words, keys) = (new long[ExactSum.Words], new long[1]);
            kernel.Run(layout.Interior, new Bindings([array], [], []));
            kernel.Collect(words, keys);
            Assert.That(ExactSum.ToDouble(words), Is.EqualTo(sum).Within(1).Ulps);
            Assert.That(OrderedKey.ToDouble(keys[0]), Is.EqualTo(maximum));
        }
    }

    [Test]
    public void IndicesReachPastTwoToThe32()
    {
        // Planes of 2³¹ cells: both a launch's start and its threads' own offsets lie beyond 32 bits.
        var layout = new FieldLayout(new Index3(1 << 16, 1 << 15, 3), new Index3(1, 1, 1));
        var corner = new Box(new Index3(65_530, 32_766, 0), layout.Cells);
        using var backend = new GpuBackend(SimulatedGpu.Open(), stagesMessages: false, _ => long.MaxValue);
        using var input = backend.Allocate(layout.Length);
        using var output = backend.Allocate(layout.Length, singlePrecision: true);
        var last = layout.Cells - new Index3(1, 1, 1);
        Block Cell(Index3 cell) => new(layout.IndexOf(cell), new Index3(1, 1, 1), 1, 1, 1);
        input.Write(layout.IndexOf(last), [3]);
        backend.Copy([input], [(Cell(last), Cell(last.With(2, 1)))]);

        var difference = Square(First.Value).At(2, -1) + 10 * First.Value.At(2, -1) + Square(First.Value).At(default);
        var pipeline =
            new Pipeline("far", [(new Source(SourceKind.SingleArray, 1), difference)], Reduction.Total(difference));
        var kernel = backend.Compile(pipeline, layout);
        kernel.Run(corner, new Bindings([input, output], [], []));
        var (words, value) = (new long[ExactSum.Words], new double[1]);
        kernel.Collect(words, []);
        output.Read(layout.IndexOf(last), value);

        Assert.That(layout.IndexOf(last), Is.GreaterThan(1L << 32));
        Assert.That(value[0], Is.EqualTo(9 + 30 + 9));
        Assert.That(ExactSum.ToDouble(words), Is.EqualTo(48 + 9));
    }

    [Test]
    [Category("Long")]
    public void ABranchTooLargeToEmitIsRefusedWithAWayOut()
    {
        var terms = Enumerable.Range(1, 22_000).Select(k => Abs(First.Value + k));
        var dear = Sum(terms.Chunk(200).Select(Sum));
        using var backend = Gpu();
        var fault = Assert.Throws<DeviceException>(() =>
            backend.Compile(
                new Pipeline("large", [], Reduction.Largest(Seldom(First.Value, dear, 0))),
                new FieldLayout(new(1, 1, 1), default)));
        Assert.That(fault!.Message, Does.Contain("--device cpu"));
    }

    private static GpuBackend Gpu() => new(SimulatedGpu.Open(), stagesMessages: false);

    private static double RunOn(IGpu opened, string kernel, double input)
    {
        using var gpu = opened;
        using var array = new GpuArray(gpu, IGpu.BlockSize);
        double[] value = [input];
        array.Write(0, value);
        gpu.Launch(gpu.Load(typeof(MiscompiledKernels).GetMethod(kernel)!), 1, array.Address);
        array.Read(0, value);
        return value[0];
    }
}
