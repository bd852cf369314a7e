using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Cases.Sections;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases;

/// <summary>The fluid of a case that need have no grid, no flow and no time.</summary>
internal sealed class FluidCase(CaseDocument document, Scope scope, FluidReader fluid)
{
    public Fluid Fluid { get; } = fluid.Read();

    public IReadOnlyList<string> Warnings => document.Warnings;

    public bool HasFlow => document.Root["initial"].IsPresent;

    public Scheme ReadScheme() => SchemeReader.Read(document.Root["scheme"], scope, Fluid.Properties.Equation);

    /// <summary>The value of a formula given to a command-line option, such as "1.1 * p_c".</summary>
    public double Positive(string formula, string option) => scope.Positive(new Entry(document, formula, option));
}
