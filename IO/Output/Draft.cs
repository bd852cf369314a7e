using System.Text;

namespace ClusterFlow.IO.Output;

/// <summary>A text file in the making, which takes the place of the old one whole or not at all.</summary>
internal sealed class Draft(string path) : IDisposable
{
    private readonly FileStream file =
        new(Disk.DraftOf(path), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);

    public void Append(string text) => file.Write(Encoding.UTF8.GetBytes(text));

    public void Publish()
    {
        file.Flush(flushToDisk: true);
        file.Dispose();
        Disk.Publish(path);
    }

    public void Dispose()
    {
        file.Dispose();
        File.Delete(Disk.DraftOf(path));
    }
}
