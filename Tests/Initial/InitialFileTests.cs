using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Initial;

/// <summary>Files as h5py writes them. All are made once, from the formulas of the case's exact solution.</summary>
internal sealed class InitialFileTests
{
    private const string Box = """
        {
          "fluid": { "substance": "N2", "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [12, 10, 6], "min": [0, -1, 0], "max": ["2*pi", 1, 3] },
          "boundaries": { "y": "slip" },
          "initial": { "file": "plain.h5" },
          "exact": {
            "density": "2 + sin(x + 1) * exp(y) / 4 + cos(2*pi*z/3) / 5", "temperature": 300,
            "velocity": ["cos(x) * exp(-y)", 1, 2]
          },
          "time": { "end": 1e-4, "steps": 4 }
        }
        """;

    private const string Script = """
        import h5py, numpy as np, os, sys
        os.chdir(sys.argv[1])
        def centres(n): return (np.arange(n) + 0.5) / n
        def flow(x=2 * np.pi * centres(12), y=2 * centres(10) - 1, z=3 * centres(6)):
            Z, Y, X = np.meshgrid(z, y, x, indexing="ij")
            return dict(x=x, y=y, z=z, density=2 + np.sin(X + 1) * np.exp(Y) / 4 + np.cos(2 * np.pi * Z / 3) / 5,
                temperature=300 + 0 * X, velocity_x=np.cos(X) * np.exp(-Y), velocity_y=1 + 0 * X, velocity_z=2 + 0 * X)
        def write(name, data, libver=None, **how):
            with h5py.File(name + ".h5", "w", libver=libver) as file:
                for key, value in data.items():
                    if value is not None:
                        file.create_dataset(key, data=value, **(how if np.ndim(value) == 3 else {}))
        def each(change, data): return {key: change(value) for key, value in data.items()}
        plain, bare = flow(), flow() | dict(x=None, y=None, z=None)
        write("plain", plain)
        write("bare", bare)
        write("gzip", plain, chunks=(4, 3, 5), compression="gzip", shuffle=True, fletcher32=True)
        write("lzf", plain, chunks=(4, 7, 12), compression="lzf", shuffle=True)
        noise = np.random.default_rng(1).uniform(1, 2, (6, 10, 12))
        write("noise", plain | dict(density=noise))
        write("noise-lzf", plain | dict(density=noise), chunks=(3, 5, 6), compression="lzf")
        write("noise-shuffle", plain | dict(density=noise), chunks=(1, 2, 3), compression="lzf", shuffle=True)
        write("noise-summed", plain | dict(density=noise), chunks=(3, 5, 6), fletcher32=True)
        write("species", plain | dict(mass_fraction_CH4=0.2 * noise, mass_fraction_N2=0.5 - 0.2 * noise))
        write("percent", plain | dict(mass_fraction_CH4=20 * noise, mass_fraction_N2=20 * noise))
        write("growing", plain, libver="latest", chunks=(2, 3, 5), maxshape=(None, 10, 12), compression="lzf")
        write("latest", plain, libver="latest", chunks=(2, 3, 5), compression="gzip")
        write("single", each(np.float32, plain))
        write("big", each(lambda v: v.astype(">f8"), plain), chunks=(4, 3, 5))
        write("integers", plain | dict(temperature=plain["temperature"].astype(">i2"),
            velocity_y=plain["velocity_y"].astype("u1"), velocity_z=plain["velocity_z"].astype("i8")))
        write("falling", flow(y=plain["y"][::-1]))
        write("filled", plain | dict(temperature=None))
        h5py.File("filled.h5", "a").create_dataset("temperature", (6, 10, 12), "f4", chunks=(2, 5, 5), fillvalue=300)
        for n in 16, 32:
            write(f"centres{n}", flow(2 * np.pi * centres(n), 2 * centres(n) - 1, 3 * centres(n)))
            write(f"bare{n}", flow(2 * np.pi * centres(n), 2 * centres(n) - 1, 3 * centres(n)) | dict(x=None, y=None))
            write(f"nodes{n}", flow(np.linspace(-np.pi, np.pi, n + 1), np.cos(np.linspace(0, np.pi, n + 1)),
                3 * np.arange(n) / n))
        x, y, z = plain["x"], plain["y"], plain["z"]
        def rest(rho, **more): return dict(density=rho, temperature=300 + 0 * rho, velocity_x=rho) | more
        write("xy", rest(20 + x + y[:, None], velocity_y=0 * x * y[:, None]))
        write("xz", rest(20 + x + z[:, None], velocity_z=0 * x * z[:, None], x=x, z=z))
        write("y", rest(20 + y, y=y))
        write("jump", rest(np.where(np.arange(8) < 4, 1e-3, 1e3), x=2 * np.pi * centres(8)))
        write("dyed", plain | dict(dye=plain["velocity_x"], pressure=1e5 + 0 * plain["density"]))
        spoilt = plain["velocity_y"].copy()
        spoilt[4, 7, 2] = np.nan
        write("nan", plain | dict(velocity_y=spoilt))
        write("short", plain | dict(temperature=plain["temperature"][:, 1:]))
        write("cold", plain | dict(temperature=None, T=plain["temperature"]))
        write("still", plain | dict(velocity_y=None))
        write("transposed", each(np.transpose, plain))
        write("bare-transposed", each(np.transpose, plain) | dict(x=None, y=None, z=None))
        write("millimetres", plain | dict(y=y / 1000))
        write("shuffled", plain | dict(y=np.roll(y, 1)))
        write("complex", plain | dict(density=plain["density"] + 0j))
        write("negative", plain | dict(density=-plain["density"]))
        open("torn.h5", "wb").write(open("plain.h5", "rb").read()[:-3000])
        open("text.h5", "w").write("density,temperature\n1,300\n")
        """;

    private readonly TempFolder folder = new();
    private Dictionary<string, double[]>? plain;

    [OneTimeSetUp]
    public void WriteFiles() => Python.Run(Script, folder.Path);

    [OneTimeTearDown]
    public void RemoveFiles() => folder.Dispose();

    [Test]
    public void TheSameGridIsTakenExactlyHoweverItIsStored(
        [Values("plain", "bare", "gzip", "lzf", "growing", "latest", "big", "integers", "falling", "filled", "single")]
        string name)
    {
        using var flow = From(name);
        double[] written = (plain ??= Python.Datasets(folder["plain.h5"]))["density"];
        Assert.That(flow.State[0], Is.EqualTo(written.Select(value => name == "single" ? (float)value : value)));
        var (_, momentum, energy) = flow.Errors();
        Assert.That(Math.Max(momentum, energy), Is.LessThan(name == "single" ? 1e-7 : 1e-14));
    }

    [Test]
    public void ChunksThatNoFilterShrinksAreRead([Values("noise-lzf", "noise-shuffle", "noise-summed")] string name)
    {
        using var flow = From(name);
        Assert.That(flow.State[0], Is.EqualTo(Python.Datasets(folder["noise.h5"])["density"]));
    }

    [Test]
    public void SpeciesComeAlongAndOneMayBeTheRest()
    {
        string[] mixture = ["""fluid={"species": ["CO2", "N2", "CH4"], "eos": "peng-robinson"}""", "exact=null"];
        using var flow = From("species", mixture);
        var written = Python.Datasets(folder["species.h5"]);
        Assert.That(flow["mass_fraction_CH4"], Is.EqualTo(written["mass_fraction_CH4"]).Within(1e-15));
        Assert.That(flow["mass_fraction_CO2"], Is.All.EqualTo(0.5).Within(1e-15));
        Assert.That(() => From("plain", mixture), Throws.Exception.Message.Contains("no dataset mass_fraction_CO2 or"));
        Assert.That(() => From("percent", mixture), Throws.Exception.Message.Contains("CO2 is negative"));
    }

    // The errors are the largest of any cell, so they include those beside walls and periodic ends.
    [Test]
    public void AnotherGridIsInterpolatedAtFourthOrder([Values("centres", "nodes", "bare")] string name)
    {
        (double Density, double Momentum, double) Errors(int cells)
        {
            using var flow = From(
                $"{name}{cells}",
                "grid.cells=[23, 41, 19]",
                name == "bare" ? "title=a" : "grid.stretching.y=tanh(4*s - 2)");
            return flow.Errors();
        }

        var (coarse, fine) = (Errors(16), Errors(32));
        Assert.That(Math.Log2(coarse.Density / fine.Density), Is.EqualTo(4).Within(0.3));
        Assert.That(Math.Log2(coarse.Momentum / fine.Momentum), Is.EqualTo(4).Within(0.3));
        Assert.That(fine.Density, Is.LessThan(2e-5));
    }

    [TestCase("xy", "20 + x + y")]
    [TestCase("xz", "20 + x + z")]
    [TestCase("y", "20 + y")]
    public void FewerAxesAreExtruded(string name, string formula)
    {
        using var flow = From(name, $"exact.density={formula}", $"""exact.velocity=["{formula}", 0, 0]""");
        var (density, momentum, energy) = flow.Errors();
        Assert.That(new[] { density, momentum, energy }, Is.All.LessThan(1e-14));
    }

    [Test]
    public void AJumpStaysPositive()
    {
        using var flow = From("jump", "grid.cells=[64, 2, 2]", "initial.velocity=[0, 0, 0]");
        Assert.That(flow.State[0], Is.All.InRange(5e-4, 1.07e3));
    }

    [Test]
    public void KeysReplaceFieldsAndScalarsComeAlong()
    {
        using var flow = From(
            "dyed", "initial.temperature=350", "initial.velocity=[3, 0, 0]",
            """scalars={"dye": {"initial": 9}, "ink": {"initial": 7}}""");
        var written = Python.Datasets(folder["dyed.h5"]);
        Assert.That(flow["density"], Is.EqualTo(written["density"]));
        Assert.That(flow["temperature"], Is.All.EqualTo(350).Within(1e-11));
        Assert.That(flow["velocity_x"], Is.All.EqualTo(3).Within(1e-14));
        Assert.That(flow["dye"], Is.EqualTo(written["dye"]).Within(1e-14));
        Assert.That(flow["ink"], Is.All.EqualTo(7).Within(1e-14));
    }

    [Test]
    public void ASpongeDrawsTowardsTheFirstState()
    {
        using var flow = From("plain", """sponges=[{"rate": 50}, {"rate": 20}]""");
        double mass = flow.Measure()["mass"];
        var doubled = flow.State[0].Select(density => 2 * density).ToArray();
        Enumerable.Range(0, 6).ToList().ForEach(z => flow.Simulation.State[0].Write(z, doubled.AsSpan(120 * z, 120)));
        Assert.That(flow.Measure()["sponge_mass_flow"], Is.EqualTo(-70 * mass).Within(1e-10).Percent);
    }

    [TestCase("nan", "velocity_y[4, 7, 2] is NaN")]
    [TestCase("short", "temperature has the shape (6, 9, 12), but density has (6, 10, 12)")]
    [TestCase("cold", "no dataset temperature or pressure")]
    [TestCase("still", "no dataset velocity_y")]
    [TestCase("transposed", "x has the shape (12), but must list 6 positions")]
    [TestCase("bare-transposed", "the grid's is (6, 10, 12). Transpose")]
    [TestCase("millimetres", "does not cover the grid's -1 to 1 m")]
    [TestCase("shuffled", "positions in y must be finite, and rise or fall")]
    [TestCase("complex", "density holds neither")]
    [TestCase("negative", "has a density that is not positive")]
    [TestCase("torn", "damaged")]
    [TestCase("text", "no HDF5 file")]
    [TestCase("absent", "no such file")]
    public void AFaultIsRefusedByName(string name, string cause) => Assert.That(
        Assert.Throws<SetupException>(() => From(name))!.Message, Does.Contain($"{name}.h5: ").And.Contain(cause));

    [Test]
    public void CheckAndAllRanksRefuseANaNBeforeAnyOutput()
    {
        string[] spoilt = [folder.Write("box.json", Box), "--set", "initial.file=nan.h5"];
        Executable.Alone.Run(["check", .. spoilt]).ExpectRefusal("velocity_y[4, 7, 2] is NaN");
        Executable.Under(MpiKind.Mpich, 2).Run([.. spoilt, "--output", folder["out"]]).ExpectRefusal("velocity_y[4, 7");
        Assert.That(folder["out"], Does.Not.Exist);
    }

    [Test]
    public void AShapeThatIsGuessedAtIsAWarning()
    {
        Assert.That(Read("bare16").Warnings, Has.One.Contains("For lack of coordinates"));
        Assert.That(Read("bare").Warnings.Concat(Read("centres16").Warnings), Is.Empty);
    }

    private Case Read(string name, params string[] overrides) =>
        CaseFile.Parse(Box, folder["box.json"], [$"initial.file={name}.h5", .. overrides]);

    private Flow From(string name, params string[] overrides) => new(Read(name, overrides));
}
