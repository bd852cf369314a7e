using MathNet.Numerics.RootFinding;

namespace ClusterFlow.Tests.Terms;

/// <summary>The exact solution for an ideal gas with γ = 1.4: Toro, Riemann Solvers, chapter 4.</summary>
internal sealed record RiemannProblem((double Rho, double U, double P) Left, (double Rho, double U, double P) Right)
{
    private const double G = 1.4;

    public double StarPressure =>
        Brent.FindRoot(p => Wave(Left, p) + Wave(Right, p) + Right.U - Left.U, 1e-9, 1e5, 1e-10);

    /// <summary>The density as a function of x/t.</summary>
    public Func<double, double> Density()
    {
        double p = StarPressure;
        double u = Left.U - Wave(Left, p);
        return speed => speed < u ? OnLeft(Left, p, u, speed) : OnLeft(Right with { U = -Right.U }, p, -u, -speed);
    }

    private static double Wave((double Rho, double U, double P) side, double p) => p > side.P
        ? (p - side.P) * Math.Sqrt(2 / ((G + 1) * side.Rho * (p + (G - 1) / (G + 1) * side.P)))
        : 2 * Math.Sqrt(G * side.P / side.Rho) / (G - 1) * (Math.Pow(p / side.P, (G - 1) / (2 * G)) - 1);

    private static double OnLeft((double Rho, double U, double P) side, double p, double u, double speed)
    {
        var (ratio, c) = (p / side.P, Math.Sqrt(G * side.P / side.Rho));
        if (ratio > 1)
        {
            double behind = side.Rho * ((G + 1) * ratio + G - 1) / ((G - 1) * ratio + G + 1);
            return speed < (behind * u - side.Rho * side.U) / (behind - side.Rho) ? side.Rho : behind;
        }

        double inFan = Math.Clamp(speed, side.U - c, u - c * Math.Pow(ratio, (G - 1) / (2 * G)));
        return side.Rho * Math.Pow((2 + (G - 1) * (side.U - inFan) / c) / (G + 1), 2 / (G - 1));
    }
}
