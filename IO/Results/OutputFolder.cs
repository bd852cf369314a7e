using System.Diagnostics;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Results;

/// <summary>The names of a run's files, and the lock that keeps a second run out.</summary>
internal sealed class OutputFolder(string path) : IDisposable
{
    /// <summary>The ranks of a killed launcher outlive it by about a second.</summary>
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(2);

    private FileStream? guard;

    public string Path => path;

    public string Diagnostics => this["diagnostics.csv"];

    public string Probes => this["probes.csv"];

    public string StatisticsTable => this["statistics.csv"];

    public string StatisticsSummary => this["statistics.json"];

    public string MeanFields => this["statistics.h5"];

    public string MeanFieldsIndex => this["statistics.xdmf"];

    /// <summary>All the files that the statistics of any case can have.</summary>
    public string[] Statistics => StatisticsOf(new(0, 1)
    {
        Request = new() { SpectrumAxes = [0, 1, 2] },
        WallUnits = [.. Enumerable.Range(0, 6).Select(side => new Face(side / 2, side % 2 == 0))],
    });

    public string Case => this["case.json"];

    public string Summary => this["summary.json"];

    public string History => this["run-history.json"];

    /// <summary>run.log; if a user or a shell's redirection has taken that, run-2.log and so on.</summary>
    public string Log => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => this[number == 1 ? "run.log" : $"run-{number}.log"])
        .First(name => !System.IO.Path.Exists(name) || Signatures.IsOurs(name));

    public StepFiles Snapshots => new(this["snapshots"]);

    public StepFiles Checkpoints => new(this["checkpoints"]);

    /// <summary>
    /// A run writes its history before any result. The first release had none; of its other files, one alone may be a
    /// copy that a user has put here.
    /// </summary>
    public bool HoldsRun => Signatures.IsOurs(History)
        || Checkpoints.OwnSteps().Any()
        || new[] { Log, Diagnostics, Summary }.Count(Signatures.IsOurs)
            + (File.Exists(Case) ? 1 : 0) + (Snapshots.OwnSteps().Any() ? 1 : 0) > 1;

    public bool IsLocked => guard is not null;

    public string this[string name] => System.IO.Path.Combine(path, name);

    public string WallUnits(Face wall) => this[$"wall-units-{wall.Name}.csv"];

    public string Spectra(int axis) => this[$"spectra-{"xyz"[axis]}.csv"];

    public string[] StatisticsOf(StatisticsSettings settings) =>
    [
        .. settings.HasTable ? [StatisticsTable] : (string[])[], StatisticsSummary, MeanFieldsIndex, MeanFields,
        .. settings.WallUnits.Select(WallUnits), .. settings.Request.SpectrumAxes.Select(Spectra),
    ];

    /// <summary>
    /// Makes the folder and locks it. The system frees the lock when the process ends, however it ends.
    /// </summary>
    /// <exception cref="SetupException">Another run has it.</exception>
    public void Lock()
    {
        const int wouldBlock = 11;
        Directory.CreateDirectory(path);
        for (var waited = Stopwatch.StartNew(); guard is null;)
        {
            try
            {
                guard = new FileStream(this[".lock"], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException error) when (error.HResult == wouldBlock)
            {
                if (waited.Elapsed > LockPatience)
                {
                    throw new SetupException($"Another run is writing to {path}. Stop it, or choose another --output.");
                }

                Thread.Sleep(50);
            }
        }
    }

    /// <summary>The last case that ran here, if that can be told.</summary>
    public CaseText? RecordedCase() => RunHistory.Read(History).Parts is [.., var last] ? last.Case
        : File.Exists(Case) ? CaseText.Parse(File.ReadAllText(Case))
        : null;

    public void Dispose() => guard?.Dispose();
}
