using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Cases.Sections;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Symbolic;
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

    /// <summary>The composition that a command-line option gives, as a list in the order of the species.</summary>
    public double[] Fractions(string list, string option, bool areMoles)
    {
        var entry = new Entry(document, list, option);
        var mixture = Fluid.Properties.Mixture ?? throw entry.Fault("This is for a fluid with species.");
        int count = mixture.Species.Count;
        double[] given = [.. list.Split(',').Select(item => scope.NotNegative(new Entry(document, item, option)))];
        double[] all = given.Length == count ? given
            : given.Length == count - 1 ? [.. given, Math.Max(0, 1 - given.Sum())]
            : throw entry.Fault($"Give one fraction for each of {MixtureReader.Listed(mixture.Species)}.");
        if (Math.Abs(all.Sum() - 1) > Composition.SumTolerance)
        {
            throw entry.Fault($"The fractions add up to {all.Sum():G10}, not to 1.");
        }

        Expr[] fractions = [.. all.Select(fraction => (Expr)(fraction / all.Sum()))];
        return [.. (areMoles ? mixture.MassFractionsOf(fractions) : fractions).SkipLast(1).Select(Y => Y.Value!.Value)];
    }
}
