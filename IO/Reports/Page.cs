using System.Net;
using System.Text;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Results;

namespace ClusterFlow.IO.Reports;

/// <summary>An HTML page that holds its figures and fetches nothing.</summary>
internal sealed class Page(string title)
{
    private const string Style = """
        body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: white; }
        body { max-width: 1130px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
        h1 { font-size: 1.6em; }
        h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ccc; }
        table { border-collapse: collapse; margin: 1em 0; }
        th, td { text-align: left; vertical-align: top; padding: 0.15em 1.5em 0.15em 0; }
        table + table { margin-top: 2em; }
        td:first-child { color: #555; white-space: nowrap; }
        tr:first-child { border-bottom: 1px solid #ccc; }
        figure { display: inline-block; vertical-align: top; width: 540px; max-width: 100%; margin: 0 20px 1.5em 0; }
        figure { break-inside: avoid; }
        svg { max-width: 100%; height: auto; }
        figcaption { font-size: 0.9em; color: #444; padding: 0 1em; }
        .warning { color: #9a3b00; }
        .film { display: flex; flex-wrap: wrap; align-items: center; padding: 0 1em 0.5em; }
        .film svg { order: -1; flex: none; max-width: calc(100% + 2em); margin: 0 -1em; }
        .film input { appearance: none; flex: 1; height: 22px; margin: 0 1px; background: #ddd; cursor: pointer; }
        .film input:checked { background: #0072b2; color: white; }
        .film .play { flex: 0 0 4em; font: inherit; text-align: center; }
        .film .play::before { content: "Play"; }
        .film .step:is(:checked, :hover) ~ svg .frame { opacity: 0 !important; }
        """;

    private readonly StringBuilder warnings = new();
    private readonly StringBuilder body = new();
    private readonly OrderedDictionary<string, string> images = [];

    /// <summary>The text of each figure's file, by the file's name.</summary>
    public IReadOnlyDictionary<string, string> Images => images;

    public string Html => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <style>
        {Style}
        {FrameStyle}
        </style>
        </head>
        <body>
        <h1>{Escape(title)}</h1>
        {warnings}{body}</body>
        </html>

        """;

    /// <summary>A slider needs no script: the step under the pointer shows its frame, or else the chosen one.</summary>
    private static string FrameStyle => string.Join('\n', Enumerable.Range(0, Film.MostFrames).Select(frame =>
        $".film:not(:has(.step:hover)) .step-{frame}:checked ~ svg .frame-{frame}, " +
        $".film .step.step-{frame}:hover ~ svg .frame-{frame} {{ opacity: 1 !important; }}"));

    /// <summary>Warnings stand first, whenever they are added.</summary>
    public void AddWarning(string text) => warnings.Append($"<p class=\"warning\">{Escape(text)}</p>\n");

    public void AddNote(string text) => Add($"<p>{Escape(text)}</p>");

    public void AddTable(IReadOnlyList<string[]> rows)
    {
        static string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";
        if (rows.Count > 0)
        {
            Add($"<table>\n{string.Concat(rows.Select((row, index) => Row(row, index == 0 ? "th" : "td")))}</table>");
        }
    }

    /// <summary>Adds the figures that show something, under a heading if there are any.</summary>
    public void AddSection(string heading, IEnumerable<Figure> figures)
    {
        foreach (var (index, figure) in figures.Where(figure => !figure.IsEmpty).Index())
        {
            if (index == 0)
            {
                Add($"<h2>{Escape(heading)}</h2>");
            }

            string name = Enumerable.Range(1, images.Count + 1)
                .Select(number => number == 1 ? figure.Name : $"{figure.Name}-{number}")
                .First(candidate => !images.ContainsKey(ReportFiles.ImageName(candidate)));
            string file = ReportFiles.ImageName(name);
            images[file] = Svg.Text(Svg.Of(figure with { Name = name }));
            string picture = figure is Film film
                ? $"<div class=\"film\">{Slider(name, film)}{images[file]}</div>"
                : images[file];
            Add($"<figure>{picture}<figcaption>{Escape(figure.Caption)} " +
                $"<a href=\"{file}\">SVG</a></figcaption></figure>");
        }
    }

    private static string Slider(string name, Film film)
    {
        string Button(string kind, string words, bool isChosen) =>
            $"<input type=\"radio\" name=\"{name}\" class=\"{kind}\" title=\"{Escape(words)}\"" +
            $"{(isChosen ? " checked" : "")}>";
        return Button("play", "Play", isChosen: false) + string.Concat(film.Frames.Select(
            (frame, index) => Button($"step step-{index}", frame.Moment, index == film.Frames.Count - 1)));
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Label.Printable(text));

    private void Add(string html) => body.Append(html).Append('\n');
}
