using System.Globalization;
using System.Text;
using ClusterFlow.Cli.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;
using Serilog.Sinks.File;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// Rank 0's log, on standard error and in run.log. What is said before the folder may be touched reaches the file
/// afterwards. Errors go to the file only, since they reach the console as the exception that ends the run.
/// </summary>
internal sealed class RunLog : ILogEventSink, IDisposable
{
    private const string FileTemplate = "{Timestamp:yyyy-MM-dd HH:mm:ss zzz} {Level:u3} {Message:l}{NewLine}";

    private readonly MessageTemplateTextFormatter plain = new("{Message:l}", CultureInfo.InvariantCulture);
    private readonly List<LogEvent> early = [];
    private readonly FileEnd end = new();
    private Logger? file;

    public RunLog(bool speaks) => Logger = speaks
        ? new LoggerConfiguration().MinimumLevel.Debug().WriteTo.Sink(this).CreateLogger()
        : Serilog.Core.Logger.None;

    /// <summary>Its debug level is for the file only.</summary>
    public ILogger Logger { get; }

    /// <summary>Where lines for the user go. A live progress bar takes this over.</summary>
    public Action<string> Print { get; set; } = Console.Error.WriteLine;

    /// <summary>Adds to a file what has been said so far, and the line by which a log is known as ours.</summary>
    public void Open(string path)
    {
        file = new LoggerConfiguration().MinimumLevel.Debug()
            .WriteTo.File(
                path,
                outputTemplate: FileTemplate,
                formatProvider: CultureInfo.InvariantCulture,
                fileSizeLimitBytes: null,
                hooks: end)
            .CreateLogger();
        early.ForEach(file.Write);
        Logger.Debug("ClusterFlow {Version}: {Command}", About.Version, Environment.CommandLine);
    }

    public void Emit(LogEvent logEvent)
    {
        if (logEvent.Level is LogEventLevel.Information or LogEventLevel.Warning)
        {
            using var text = new StringWriter();
            plain.Format(logEvent, text);
            Print(logEvent.Level == LogEventLevel.Warning ? $"warning: {text}" : text.ToString());
        }

        if (file is null)
        {
            early.Add(logEvent);
        }

        end.Seek();
        file?.Write(logEvent);
    }

    public void Dispose()
    {
        try
        {
            file?.Dispose();
        }
        catch (IOException)
        {
            // On a full disk the log cannot take the news of it, and must not hide the error that tells it.
        }
    }

    /// <summary>A shell may be appending to the file too, and .NET would write over its lines.</summary>
    private sealed class FileEnd : FileLifecycleHooks
    {
        private Stream? stream;

        public override Stream OnFileOpened(Stream underlyingStream, Encoding encoding) => stream = underlyingStream;

        public void Seek()
        {
            try
            {
                stream?.Seek(0, SeekOrigin.End);
            }
            catch (IOException)
            {
                // Seeking flushes, which fails on a full disk. The results will tell of that.
            }
        }
    }
}
