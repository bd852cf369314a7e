using System.CommandLine;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Reports;
using ClusterFlow.IO.Results;

namespace ClusterFlow.Cli.Commands;

/// <summary>Draws one or more runs, finished or not.</summary>
internal sealed class ReportCommand
{
    private const int MostColumns = 1_000_000;

    private readonly Argument<string[]> folders = new("DIR")
    {
        Description = "The output folders of the runs to overlay",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> references = new("--reference")
    {
        Description = "A table of time and -dK/dt to compare with, in the units of the figures; repeatable",
        HelpName = "FILE",
    };

    private readonly Option<string> column = new("--reference-column")
    {
        Description = "The column of -dK/dt, from 1; default: by its name, else the second",
        HelpName = "N",
    };

    private readonly Option<string> time = new("--time")
    {
        Description = "Show the snapshots nearest to this time, in the unit of the figures; default: the last",
        HelpName = "T",
    };

    private readonly Option<string?> output = new("--output")
    {
        Description = "Where to write; default: the first DIR",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var options = new ReportCommand();
        var command = new Command("report", "Write report.html and its figures for one or more runs")
        {
            options.folders, options.references, options.column, options.time, options.output,
        };
        command.SetAction(options.Write);
        return command;
    }

    private void Write(ParseResult parsed)
    {
        if (Launcher.Current is { Rank: > 0 })
        {
            return;
        }

        var report = new Report(parsed.GetRequiredValue(folders))
        {
            References = parsed.GetValue(references) ?? [],
            ReferenceColumn = (int?)OptionValues.Count(column.Name, parsed.GetValue(column), 1, MostColumns),
            Time = OptionValues.Number(time.Name, parsed.GetValue(time)),
        };
        if (report is { ReferenceColumn: not null, References: [] })
        {
            Faults.Warn([$"{column.Name} has no effect without {references.Name}."]);
        }

        var (page, warnings) = report.Compose();
        Faults.Warn(warnings);
        string folder = parsed.GetValue(output) is { Length: > 0 } chosen ? chosen : report.Folders[0];
        var files = new ReportFiles(folder);
        try
        {
            Directory.CreateDirectory(folder);
            files.Write(page.Html, page.Images);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new SetupException(
                $"Cannot write the report in {folder}: {error.Message} --output chooses another folder.");
        }

        Console.WriteLine(files.PagePath);
    }
}
