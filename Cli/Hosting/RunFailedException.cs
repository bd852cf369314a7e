namespace ClusterFlow.Cli.Hosting;

/// <summary>A run cannot go on, and all ranks know it. The message is for the user; the exit status is 1.</summary>
internal sealed class RunFailedException(string message) : Exception(message);
