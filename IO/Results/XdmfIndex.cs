using System.Diagnostics;
using System.Xml.Linq;
using ClusterFlow.IO.Hdf5;

namespace ClusterFlow.IO.Results;

/// <summary>
/// The XDMF time series of a run's snapshots: one for the whole grid and one per slice. They are made from the files
/// themselves, so they stay right when the output settings change between restarts.
/// </summary>
internal sealed class XdmfIndex(OutputFolder folder, string title)
{
    private readonly Dictionary<string, XElement> series = [];
    private long nextSave;

    /// <summary>Whether the last additions have yet to be saved.</summary>
    private bool isStale;

    /// <summary>Lists the snapshots that the folder has, and names those that cannot be read.</summary>
    public void AddExisting(Action<string> warn)
    {
        foreach (long step in folder.Snapshots.Steps())
        {
            try
            {
                Describe(step);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The reader throws all kinds of exception at a broken file.
                warn($"{folder.Snapshots[step]} cannot be read, and is left out of the XDMF series.");
            }
        }

        Save();
    }

    public void Add(long step)
    {
        Describe(step);
        if (Stopwatch.GetTimestamp() >= nextSave)
        {
            Save();
        }
    }

    public void Save()
    {
        long start = Stopwatch.GetTimestamp();
        foreach (var (name, grids) in series.Where(one => isStale && !Signatures.IsInTheWay(PathOf(one.Key))))
        {
            Xdmf.Save(PathOf(name), title, grids);
            grids.Remove();
        }

        // Rewriting a long series after each of many quick snapshots would take over the run.
        isStale = false;
        nextSave = start + 20 * (Stopwatch.GetTimestamp() - start);
    }

    private string PathOf(string name) => folder[$"{name}.xdmf"];

    private void Describe(long step)
    {
        using var reader = new Hdf5Reader(folder.Snapshots[step]);
        string file = Path.GetRelativePath(folder.Path, folder.Snapshots[step]);
        foreach (string group in reader.Groups.Prepend("/").Where(group => reader.Fields(group).Any()))
        {
            string name = group == "/" ? "snapshots" : group;
            series.TryAdd(name, Xdmf.Series(name));
            series[name].Add(Xdmf.GridOf(reader, file, group));
            isStale = true;
        }
    }
}
