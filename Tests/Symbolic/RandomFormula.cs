using CsCheck;

namespace ClusterFlow.Tests.Symbolic;

/// <summary>A formula in x and y with no more brackets than it needs, and the same arithmetic done directly.</summary>
internal sealed record RandomFormula(string Text, Func<double, double, double> At)
{
    /// <summary>A sum, product or power of factors. It is smooth except where a comparison changes.</summary>
    public static Gen<RandomFormula> Any { get; } = Operation(Factor(depth: 2));

    /// <summary>The range of the variables and of every factor, where all operations are well conditioned.</summary>
    public static Gen<double> Value { get; } = Gen.Double[1, 4];

    public override string ToString() => Text;

    private static Gen<RandomFormula> Factor(int depth)
    {
        // Repeated variables and 1 and 2 reach the rules that merge terms and drop factors.
        var plain = Gen.OneOf(
            Gen.OneOf(new RandomFormula("x", (x, _) => x), new RandomFormula("y", (_, y) => y)),
            Gen.OneOf(Gen.OneOf(1.0, 2.0), Gen.Double[1, 4]).Select(n => new RandomFormula($"{n}", (_, _) => n)));
        return depth == 0 ? plain : Gen.OneOf(plain, Operation(Factor(depth - 1)).Select(Bounded));
    }

    private static RandomFormula Bounded(RandomFormula f) =>
        new($"(2.5 + sin({f}))", (x, y) => 2.5 + Math.Sin(f.At(x, y)));

    private static Gen<RandomFormula> Operation(Gen<RandomFormula> factor) =>
        Gen.Select(Gen.Int[0, 7], factor, factor, factor, (kind, f, g, h) =>
        {
            RandomFormula Of(string text, Func<double, double, double, double> value) =>
                new(text, (x, y) => value(f.At(x, y), g.At(x, y), h.At(x, y)));
            return kind switch
            {
                0 => Of($"{f} - {g} + {h}", (a, b, c) => a - b + c),
                1 => Of($"{f}+{g}*-{h}", (a, b, c) => a + b * -c),
                2 => Of($"{f} / {g} * {h}", (a, b, c) => a / b * c),
                3 => Of($"-{f}^{g}**-{h}", (a, b, c) => -Math.Pow(a, Math.Pow(b, -c))),
                4 => Of($"{f} * {h} - {h} * {g}", (a, b, c) => a * c - c * b),
                5 => Of($"-{f} * -{g} / -{h} + 0 * {f}", (a, b, c) => -a * b / c),
                6 => Of($"log({f}) * sqrt({g}) - exp(-{h})", (a, b, c) => Math.Log(a) * Math.Sqrt(b) - Math.Exp(-c)),
                _ => Of($"if({f} < 2.7182, {g}, -{h})", (a, b, c) => a < 2.7182 ? b : -c),
            };
        });
}
