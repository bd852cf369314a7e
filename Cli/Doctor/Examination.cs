using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;

namespace ClusterFlow.Cli.Doctor;

/// <summary>The checks of <c>doctor</c>. All ranks make each, and rank 0 prints a line for it at once.</summary>
internal sealed class Examination(ICommunicator ranks)
{
    private const int MostGpusListed = 8;

    /// <summary>At this order a GPU has kernels of another kind: a sweep along each axis.</summary>
    private const int SweptOrder = 6;

    /// <summary>More spilled registers than this slow a kernel.</summary>
    private const int MostLocalBytes = 128;

    private readonly List<string> failed = [];

    /// <exception cref="SetupException">A check has failed.</exception>
    public int Run(string requested, string exchange, string folder)
    {
        Devices.CheckChoice("--device", requested, Devices.Names);
        Devices.CheckChoice("--exchange", exchange, Devices.Exchanges);
        Check("MPI", DescribeMpi);
        bool canWrite = Check("HDF5", DescribeHdf5);
        DeviceChoice? device = null;
        Check("Device", () => (device = DeviceChoice.Make(requested, ranks)).Summary);
        var trial = new TrialRun(ranks);
        if (device is not null)
        {
            DescribeDevice(device);
            TryDevice(trial, device, exchange);
        }

        if (canWrite)
        {
            Check("Writing", () => trial.Write(folder));
        }

        if (failed.Count > 0)
        {
            throw new SetupException($"These checks have failed:\n{string.Join('\n', failed)}");
        }

        Print("ok", "All checks", "passed");
        return ExitStatus.Finished;
    }

    private string DescribeMpi()
    {
        if (ranks is not MpiCommunicator mpi)
        {
            return "one process needs none. To test MPI, start this like a run: mpiexec -n 4 ClusterFlow doctor";
        }

        long nodes = ranks.Sum(ranks.LocalRank == 0 ? 1 : 0);
        return $"{mpi.Library.File}, {ranks.Size} ranks on {nodes} node{(nodes == 1 ? "" : "s")}, " +
            $"{(ranks.Any(!ranks.IsCudaAware) ? "not " : "")}CUDA-aware";
    }

    private string DescribeHdf5()
    {
        FieldFile.CheckLibraries(ranks);
        return ranks is MpiCommunicator mpi ? $"{Hdf5Library.For(mpi.Library).File}, parallel" : "built in";
    }

    private void DescribeDevice(DeviceChoice device)
    {
        Print("ok", "CPU", $"{VectorTarget.Widest}, threads per rank: {Node.ShareOfCores(ranks)}");
        for (int rank = 0; device.Gpu is not null && rank < Math.Min(ranks.Size, MostGpusListed); rank++)
        {
            string own = $"{Environment.MachineName}, {device.Gpu}, {device.FreeBytes / 1e9:F1} GB free";
            Print("ok", $"Rank {rank}", ranks.Broadcast(own, rank));
        }

        if (device.SharingWarning is { } warning)
        {
            Print("note", "Device", warning);
        }
    }

    /// <summary>The kernels are listed even if their results are wrong, since they may show why.</summary>
    private bool TryAlone(string subject, TrialRun trial, DeviceChoice device)
    {
        bool works = Check(subject, () => trial.CompareAlone(device));
        foreach (var (name, registers, local, shared) in trial.Kernels)
        {
            string usage = $"{registers} registers and {local} bytes of local memory per thread, {shared} bytes shared";
            Print(local > MostLocalBytes ? "note" : "ok", "Kernel", $"{name}: {usage}");
        }

        return works;
    }

    private void TryDevice(TrialRun trial, DeviceChoice device, string exchange)
    {
        bool works = TryAlone("Small case", trial, device);
        if (works && device.Name == Devices.Cuda)
        {
            TryAlone($"Order {SweptOrder}", new TrialRun(ranks, SweptOrder), device);
        }

        if (!works || ranks.Size == 1)
        {
            return;
        }

        if (device.Name == Devices.Cpu)
        {
            TryExchange("Halo exchange", trial, device, isStaged: false);
            return;
        }

        if (exchange != Devices.Direct)
        {
            TryExchange("Staged exchange", trial, device, isStaged: true);
        }

        if (exchange == Devices.Automatic && !device.CanExchangeDirectly(ranks))
        {
            Print("note", "Direct exchange", "not tried. It needs a CUDA-aware MPI (UCX-CUDA), and may be faster");
        }
        else if (exchange != Devices.Staged)
        {
            Print("note", "Direct exchange", "comes next. If it crashes or hangs, run with --exchange staged");
            TryExchange("Direct exchange", trial, device, isStaged: false);
        }
    }

    private void TryExchange(string subject, TrialRun trial, DeviceChoice device, bool isStaged)
    {
        if (Check(subject, () => trial.CompareSplit(device, isStaged)))
        {
            var time = trial.TimeMainJobExchange(device, isStaged);
            Print("ok", "Bandwidth", $"{time} for the main job's halo, {time.Bytes / 1e6:G3} MB from each rank");
        }
    }

    /// <summary>A fault of one rank alone is left to end the job, since the others are waiting for that rank.</summary>
    private bool Check(string subject, Func<string> examine)
    {
        try
        {
            Print("ok", subject, examine());
            return true;
        }
        catch (Exception error) when (Job.IsShared(error) || (ranks.Size == 1 && error is DeviceException))
        {
            Print("FAILED", subject, error.Message);
            failed.Add($"  {subject}: {error.Message}");
            return false;
        }
    }

    private void Print(string verdict, string subject, string finding)
    {
        if (ranks.Rank == 0)
        {
            Console.WriteLine($"{verdict,-7}{subject + ":",-17}{finding}");
        }
    }
}
