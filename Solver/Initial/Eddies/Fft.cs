using System.Numerics;
using System.Runtime.CompilerServices;
using FftFlat;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// The forward Fourier transform of any length, for one thread. The library takes powers of two; Bluestein's chirp
/// turns any other length into a convolution of such a size.
/// </summary>
internal sealed class Fft
{
    private readonly FastFourierTransform library;
    private readonly Complex[] chirp = [];
    private readonly Complex[] kernel = [];
    private readonly Complex[] padded = [];

    public Fft(int length)
    {
        int size = BitOperations.IsPow2(length) ? length : (int)BitOperations.RoundUpToPowerOf2(2 * (uint)length - 1);
        library = new(Math.Max(size, 2));
        if (size == length)
        {
            return;
        }

        Complex Chirp(int j) => Complex.FromPolarCoordinates(1, -Math.PI * ((long)j * j % (2 * length)) / length);
        chirp = [.. Enumerable.Range(0, length).Select(Chirp)];
        (kernel, padded) = (new Complex[size], new Complex[size]);
        for (int j = 0; j < length; j++)
        {
            kernel[j] = kernel[(size - j) % size] = Complex.Conjugate(chirp[j]);
        }

        library.Forward(kernel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(Span<Complex> values)
    {
        if (chirp.Length > 0)
        {
            Multiply(values, chirp, padded);
            padded.AsSpan(chirp.Length).Clear();
            library.Forward(padded);
            Multiply(padded, kernel, padded);
            library.Inverse(padded);
            Multiply(padded, chirp, values);
        }
        else if (values.Length > 1)
        {
            library.Forward(values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<Complex> values, Complex[] factors, Span<Complex> products)
    {
        for (int j = 0; j < factors.Length; j++)
        {
            products[j] = values[j] * factors[j];
        }
    }
}
