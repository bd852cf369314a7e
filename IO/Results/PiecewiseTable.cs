using System.Text;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>Writes a CSV file that may have a row for every cell, so it is never whole in memory.</summary>
internal static class PiecewiseTable
{
    /// <summary>About as many rows as a piece should have.</summary>
    public const int RowsAtOnce = 4096;

    /// <summary>Collective. The first rank asks for each piece's columns, and the others for an empty box.</summary>
    public static void Write(
        string path,
        IEnumerable<Box> pieces,
        Func<Box, IReadOnlyList<(string Name, double[] Values)>> columnsIn,
        ICommunicator ranks)
    {
        Draft? draft = null;
        try
        {
            ranks.OnFirst(path, () => draft = new Draft(path));
            foreach (var (index, piece) in pieces.Index())
            {
                var columns = columnsIn(ranks.Rank == 0 ? piece : default);
                ranks.OnFirst(path, () => draft!.Append(Rows(columns, withHeader: index == 0)));
            }

            ranks.OnFirst(path, () => draft!.Publish());
        }
        finally
        {
            draft?.Dispose();
        }
    }

    private static string Rows(IReadOnlyList<(string Name, double[] Values)> columns, bool withHeader)
    {
        var text = new StringBuilder();
        if (withHeader)
        {
            text.AppendJoin(',', columns.Select(column => column.Name)).Append('\n');
        }

        for (int row = 0; row < columns[0].Values.Length; row++)
        {
            text.AppendJoin(',', columns.Select(column => column.Values[row])).Append('\n');
        }

        return text.ToString();
    }
}
