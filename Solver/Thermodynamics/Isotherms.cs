using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The densities at which isotherms reach a pressure. Below the critical point an isotherm has a vapour and a liquid
/// branch, and a multiparameter equation has further, spurious ones between them. Walking in from either end finds the
/// true two. Calls take up to <see cref="RootSearch.Batch"/> points.
/// </summary>
internal sealed class Isotherms
{
    // In units of the critical density.
    private const double ThinnerThanAnySpinodal = 1e-4;
    private const double DenserThanAnySpinodal = 4;
    private const double LongestStep = 0.1;

    /// <summary>In ρc. The ideal gas's density is no guess above this: it may be past a cubic's covolume.</summary>
    private const double DensestGuess = 1.5;

    /// <summary>In ρc. Every loop of an isotherm begins below this.</summary>
    private const double DensestSample = 2;

    /// <summary>Over the pseudo-critical temperature. Above it no mixture's isotherm has a loop.</summary>
    private const double MixturesMonotoneAbove = 1.5;

    private readonly Substance substance;
    private readonly PointScales points;
    private readonly bool isRealMixture;
    private readonly CompiledFunction function;
    private readonly RootSearch search;

    public Isotherms(Properties fluid, PointScales points)
    {
        (substance, this.points, isRealMixture) = (fluid.Substance, points, fluid.Mixture is { IsIdeal: false });
        var (rho, T, target) = (Symbols.Density, Symbols.Temperature, Expr.Variable("<pressure>"));

        // g/RT but for its part in T alone. With the target for p it is stationary at a root, and so exact there.
        var gibbs = fluid.DensityPart + fluid.MixedPart + target / (substance.GasConstant * (rho * T));
        function = new([rho, T, target, .. fluid.Fractions], [fluid.Pressure, fluid.PressureByDensity, gibbs]);
        search = new RootSearch(function, LongestStep, points.CriticalDensity, points.Fractions);
        MonotoneAbove = fluid.Mixture is null ? FindMonotoneLimit() : 0;
    }

    /// <summary>A little above the model's own critical temperature; 0 if it has none, or is a mixture's.</summary>
    public double MonotoneAbove { get; }

    /// <summary>The roots of the last <see cref="FindBranches"/>, NaN where a branch has none.</summary>
    public double[] Vapour { get; } = new double[RootSearch.Batch];

    public double[] Liquid { get; } = new double[RootSearch.Batch];

    /// <summary>g/RT of the liquid less that of the vapour, where there are both.</summary>
    public double[] GibbsDifference { get; } = new double[RootSearch.Batch];

    /// <summary>The temperature above which a point's isotherms rise throughout.</summary>
    public double MonotoneAt(int k) =>
        isRealMixture ? MixturesMonotoneAbove * points.CriticalTemperature[k] : MonotoneAbove;

    /// <summary>Searches both branches of the isotherms that may have two.</summary>
    public void FindBranches(ReadOnlySpan<double> p, ReadOnlySpan<double> T)
    {
        for (int k = 0; k < p.Length; k++)
        {
            bool mayLoop = T[k] < MonotoneAt(k);
            Vapour[k] = mayLoop ? IdealDensity(k, p[k], T[k], ThinnerThanAnySpinodal) : double.NaN;
            Liquid[k] = mayLoop ? DenserThanAnySpinodal * points.CriticalDensity[k] : double.NaN;
        }

        search.Solve(Branch.Lowest, p, T, Vapour.AsSpan(0, p.Length));
        search.Potentials.CopyTo(GibbsDifference, 0);
        search.Solve(Branch.Highest, p, T, Liquid.AsSpan(0, p.Length));
        for (int k = 0; k < p.Length; k++)
        {
            GibbsDifference[k] = search.Potentials[k] - GibbsDifference[k];
        }
    }

    /// <summary>The root of the last <see cref="FindBranches"/> with the lower Gibbs energy.</summary>
    public double StableBranch(int k) =>
        double.IsNaN(Vapour[k]) || (Liquid[k] > 0 && GibbsDifference[k] < 0) ? Liquid[k] : Vapour[k];

    /// <summary>The densities of the stable phase, NaN where there is none.</summary>
    public void FindStable(ReadOnlySpan<double> p, ReadOnlySpan<double> T, Span<double> rho)
    {
        bool mayLoop = false;
        for (int k = 0; k < p.Length; k++)
        {
            mayLoop |= T[k] < MonotoneAt(k);
            rho[k] = T[k] < MonotoneAt(k) ? double.NaN : IdealDensity(k, p[k], T[k], DensestGuess);
        }

        search.Solve(Branch.Only, p, T, rho);
        if (mayLoop)
        {
            FindBranches(p, T);
            for (int k = 0; k < p.Length; k++)
            {
                rho[k] = T[k] < MonotoneAt(k) ? StableBranch(k) : rho[k];
            }
        }
    }

    /// <summary>The first of some evenly spaced densities up to 2ρc at which an isotherm falls, if any.</summary>
    public double? UnstableDensity(double T, int samples)
    {
        double[][] inputs = [new double[samples], new double[samples], new double[samples]];
        double[][] outputs = [new double[samples], new double[samples], new double[samples]];
        for (int k = 0; k < samples; k++)
        {
            (inputs[0][k], inputs[1][k]) = (DensestSample * substance.CriticalDensity * (k + 1) / samples, T);
        }

        function.Evaluate(inputs, outputs, samples);
        for (int k = 0; k < samples; k++)
        {
            if (outputs[1][k] <= 0 && double.IsFinite(outputs[2][k]))
            {
                return inputs[0][k];
            }
        }

        return null;
    }

    private double IdealDensity(int k, double p, double T, double mostReduced) =>
        Math.Min(p / (points.GasConstant[k] * T), mostReduced * points.CriticalDensity[k]);

    /// <summary>Cools down until an isotherm has a loop.</summary>
    private double FindMonotoneLimit()
    {
        // A formula's critical point need not be its substance's, so this looks a factor Reach either way.
        const double Reach = 20;
        const double Ratio = 1.02;
        const int Samples = 64;

        // The samples can miss the narrow loop just below the critical point.
        const double Margin = 1.005;
        double Tc = substance.CriticalTemperature;
        for (double T = Reach * Tc; T > Tc / Reach; T /= Ratio)
        {
            if (UnstableDensity(T, Samples) is not null)
            {
                return T * Ratio * Margin;
            }
        }

        return 0;
    }
}
