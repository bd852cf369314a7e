using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Cli.Running;

/// <summary>What all parts of a run share.</summary>
internal sealed record RunContext(
    RunOptions Options, Case Case, Simulation Simulation, OutputFolder Folder, ICommunicator Ranks, RunLog Log)
{
    /// <summary>The work of one step, by which its cost is divided.</summary>
    public long CellStages => Case.Problem.Grid.Cells.Volume * Case.Problem.Scheme.Integrator.Stages.Count;
}
