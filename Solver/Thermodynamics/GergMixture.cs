namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// GERG-2008 (Kunz and Wagner 2012, doi:10.1021/je300655b). The residual part is Σ xᵢ αᵢ(δ, τ) + Σ xᵢ xⱼ Fᵢⱼ αᵢⱼ(δ, τ),
/// with δ and τ reduced by functions of the composition. It separates, since τᵗ = Tᵣ(x)ᵗ T⁻ᵗ.
/// </summary>
internal sealed class GergMixture : Mixture
{
    /// <summary>Gives a pair's ratio a value where both species are absent, and changes no other.</summary>
    private const double Absent = 1e-30;

    private static readonly Expr Delta = Expr.Variable("<delta>");

    /// <summary>The mole fractions as independent variables, so that their derivatives stay sparse.</summary>
    private readonly Expr[] x;
    private readonly (int I, int J, GergPair Pair)[] pairs;
    private readonly Expr volume;
    private readonly Expr temperature;

    /// <param name="species">With the equations of <see cref="GergComponents"/>.</param>
    public GergMixture(IReadOnlyList<Species> species)
        : base(species)
    {
        x = [.. species.Select((_, i) => Expr.Variable($"<mole fraction {i}>"))];
        int[] places = [.. species.Select(one => GergComponents.PlaceOf(one.Substance))];
        pairs =
        [
            .. from i in Enumerable.Range(0, x.Length)
               from j in Enumerable.Range(0, x.Length)
               where places[i] < places[j] || (places[i] == places[j] && i < j)
               select (i, j, GergPairs.Of(species[i].Substance.Name, species[j].Substance.Name)),
        ];
        volume = Reducing(
            substance => substance.MolarMass / substance.CriticalDensity,
            (a, b) => Math.Pow((Math.Cbrt(a) + Math.Cbrt(b)) / 2, 3),
            pair => (pair.BetaV, pair.GammaV));
        temperature = Reducing(
            substance => substance.CriticalTemperature, (a, b) => Math.Sqrt(a * b), pair => (pair.BetaT, pair.GammaT));
    }

    public override Expr PseudoCriticalTemperature => temperature.Substitute(x, MoleFractions);

    public override Expr PseudoCriticalDensity => 1 / CriticalVolume;

    private Expr CriticalVolume => Moles / Substance.MolarMass * volume.Substitute(x, MoleFractions);

    protected override IEnumerable<ResidualTerm> ResidualTerms()
    {
        var values = x.Zip(MoleFractions).Append((Delta, Symbols.Density * CriticalVolume)).ToDictionary();
        var inState = Graph.Memoised<Expr>(
            (node, inner) => values.GetValueOrDefault(node) ?? Graph.Rebuild(node, inner));
        var (ofVolume, ofTemperature) = (Growth(volume), Growth(temperature));
        double scale = Substance.CriticalTemperature;
        foreach (var terms in Terms().GroupBy(term => term.Exponent, term => term.Factor))
        {
            var (c, t) = (Sum(terms), terms.Key);
            var reach = Pow(temperature / scale, t);
            var explicitly = Growths(c);
            Expr Slope(int k) => reach * (
                c.ScaledDerivative(Delta) * PerVariable(k, i => 1 + ofVolume(i))
                + t * c * PerVariable(k, ofTemperature)
                + PerVariable(k, i => c + explicitly(i)));
            yield return new(
                inState(Moles * reach * c), Pow(scale / Symbols.Temperature, t), k => inState(Slope(k)));
        }
    }

    /// <summary>n ∂ ln f/∂nᵢ.</summary>
    private Func<int, Expr> Growth(Expr f)
    {
        var growths = Growths(f);
        return i => growths(i) * (1 / f);
    }

    /// <summary>n ∂f/∂nᵢ, of a function of the mole fractions. It is differentiated on first use.</summary>
    private Func<int, Expr> Growths(Expr f)
    {
        var slopes = new Lazy<Expr[]>(() => [.. x.Select(f.Derivative)]);
        return i => slopes.Value[i] - Dot(x, slopes.Value);
    }

    /// <summary>Each term of the residual part, without its τᵗ.</summary>
    private IEnumerable<(double Exponent, Expr Factor)> Terms()
    {
        var ofSpecies =
            from one in Species.Index()
            from term in ((KunzWagner)one.Item.Equation).Coefficients.Terms
            group term.N * (Pow(Delta, term.D) * (term.C == 0 ? 1 : Exp(-Pow(Delta, term.C)))) by (term.T, one.Index);
        var ofPairs =
            from entry in pairs
            from term in entry.Pair.Departure
            let bell = Exp(-term.Eta * Square(Delta - 0.5) - term.Beta * (Delta - 0.5))
            group entry.Pair.F * term.N * (Pow(Delta, term.D) * bell) by (term.T, entry.I, entry.J);
        return ofSpecies.Select(terms => (terms.Key.T, x[terms.Key.Index] * Sum(terms)))
            .Concat(ofPairs.Select(terms => (terms.Key.T, x[terms.Key.I] * x[terms.Key.J] * Sum(terms))));
    }

    /// <summary>
    /// Σ xᵢ² Yᵢ + Σ 2 xᵢ xⱼ β γ (xᵢ + xⱼ)/(β² xᵢ + xⱼ) Yᵢⱼ. The ratio takes absolute values, or two traces of opposite
    /// sign could make it infinite.
    /// </summary>
    private Expr Reducing(
        Func<Substance, double> own, Func<double, double, double> mean, Func<GergPair, (double, double)> parameters)
    {
        Expr OfPair(int i, int j, GergPair pair)
        {
            var (beta, gamma) = parameters(pair);
            var (first, second) = (Abs(x[i]), Abs(x[j]) + Absent);
            var ratio = beta == 1 ? 1 : (first + second) * (1 / (beta * beta * first + second));
            double combined = mean(own(Species[i].Substance), own(Species[j].Substance));
            return 2 * beta * gamma * combined * (x[i] * x[j] * ratio);
        }

        return Sum(x.Zip(Species, (fraction, one) => own(one.Substance) * Square(fraction)))
            + Sum(pairs.Select(entry => OfPair(entry.I, entry.J, entry.Pair)));
    }
}
