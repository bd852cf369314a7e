namespace ClusterFlow.Solver.Kernels;

/// <summary>A compiled <see cref="Pipeline"/>.</summary>
internal interface IKernel
{
    /// <summary>Starts on a box of whole x-lines, in the rank's own indices.</summary>
    void Run(Box box, Bindings bindings);

    /// <summary>May come first, so that one wait serves the reductions of several kernels.</summary>
    void StartCollecting()
    {
    }

    /// <summary>
    /// Waits for the runs since the last call and gives their reductions: each sum as the words of an
    /// <see cref="ExactSum"/>, and each maximum as an <see cref="OrderedKey"/>.
    /// </summary>
    void Collect(Span<long> sums, Span<long> maxima);
}
