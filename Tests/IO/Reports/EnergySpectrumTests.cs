using System.Text.Json;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Reports;

internal sealed class EnergySpectrumTests
{
    [TestCase(16, 12, 10, 1)]
    [TestCase(16, 12, 10, 6000)]
    [TestCase(15, 9, 11, 1 << 20)]
    [TestCase(16, 12, 1, 1 << 20)]
    public void AgreesWithNumpyInAnyAmountOfMemory(int nx, int ny, int nz, int mostBytes)
    {
        var random = new Random(1);
        double[] field = [.. Enumerable.Range(0, nx * ny * nz).Select(_ => random.NextDouble())];
        var spectrum = new EnergySpectrum(new Grid([new(nx, 0, 3), new(ny, -1, 1.3), new(nz, 0, 1.7)]), mostBytes);

        spectrum.Add(box => field[(box.Start.Z * nx * ny)..(box.End.Z * nx * ny)]);

        double[] expected = Python.Json(
            """
            import json, sys, numpy as np
            u = np.reshape(json.loads(sys.argv[1]), json.loads(sys.argv[2]))
            axes = [2 * np.pi * np.fft.fftfreq(n, length / n) for n, length in zip(u.shape, [1.7, 2.3, 3])]
            k, dk = np.sqrt(sum(k**2 for k in np.meshgrid(*axes, indexing="ij"))), 2 * np.pi / 3
            energy = abs(np.fft.fftn(u) / u.size)**2 / 2
            print(json.dumps((np.bincount(np.rint(k / dk).astype(int).ravel(), energy.ravel())[1:] / dk).tolist()))
            """,
            JsonSerializer.Serialize(field),
            $"[{nz},{ny},{nx}]").Deserialize<double[]>()!;
        Assert.That(spectrum.Energies, Has.Length.AtLeast(5));
        Assert.That(spectrum.Energies, Is.EqualTo(expected[..spectrum.Energies.Length]).Within(1e-9).Percent);
    }
}
