using System.CommandLine;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Reports;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Geometry;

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

    private readonly Option<string[]> lines = new("--line")
    {
        Description = "Draw the fields between two points, in the unit of the figures; repeatable",
        HelpName = "X,Y:X,Y",
    };

    private readonly Option<string[]> profiles = new("--profile")
    {
        Description = "A table with named columns, such as x and density, to lay over lines and walls; repeatable",
        HelpName = "FILE",
    };

    private readonly Option<string> window = new("--window")
    {
        Description = "Two opposite corners of what the maps show, in the unit of the figures",
        HelpName = "X,Y:X,Y",
    };

    private readonly Option<string[]> animated = new("--animate")
    {
        Description = "A field to show over the snapshots; repeatable; default: one that tells much",
        HelpName = "FIELD",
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
            options.folders, options.references, options.column, options.time, options.lines, options.profiles,
            options.window, options.animated, options.output,
        };
        command.SetAction(options.Write);
        return command;
    }

    private static (Point From, Point To) TwoPoints(string option, string text, int leastParts, int mostParts)
    {
        string[][] ends = [.. text.Split(':').Select(end => end.Split(','))];
        if (ends is not [var from, var to] || from.Length != to.Length || from.Length < leastParts
            || from.Length > mostParts)
        {
            throw new SetupException($"{option} takes two points, such as 0,-1:4,1, not '{text}'.");
        }

        Point Read(string[] parts) => Point.Of(k => OptionValues.Number(option, parts.ElementAtOrDefault(k)) ?? 0);
        return Read(from) != Read(to)
            ? (Read(from), Read(to))
            : throw new SetupException($"{option} {text}: The two points are the same.");
    }

    private Window? WindowIn(string? text) => text is null ? null
        : TwoPoints(window.Name, text, 2, 2) is var (a, b) && a.X != b.X && a.Y != b.Y
            ? Window.Around([(a.X, a.Y), (b.X, b.Y)])
            : throw new SetupException($"{window.Name} {text}: The corners must differ in both coordinates.");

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
            Lines = [.. (parsed.GetValue(lines) ?? []).Select(text => TwoPoints(lines.Name, text, 1, 3))],
            Profiles = parsed.GetValue(profiles) ?? [],
            Window = WindowIn(parsed.GetValue(window)),
            Animated = parsed.GetValue(animated) ?? [],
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
