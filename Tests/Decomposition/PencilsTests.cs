using ClusterFlow.Decomposition;

namespace ClusterFlow.Tests.Decomposition;

internal sealed class PencilsTests
{
    private static readonly Index3 One = new(1, 1, 1);

    [TestCase(512, 512, 4, "2x2")]
    [TestCase(64, 8, 4, "4x1")]
    [TestCase(7, 61, 7, "1x7")]
    public void TheSplitHasTheLeastHalo(int ny, int nz, int ranks, string split) =>
        Assert.That(Pencils.Choose(new Index3(16, ny, nz), One, ranks).ToString(), Is.EqualTo(split));

    [Test]
    public void APencilThinnerThanTheHaloIsRefused()
    {
        var refusal = Assert.Throws<SetupException>(() => Pencils.Choose(new(16, 7, 5), new(3, 3, 3), 3));
        Assert.That(refusal.Message, Does.Contain("thinner than the halo of 3"));
    }

    [TestCase(5, 4, 7, "are 6 and 8.")]
    [TestCase(5, 4, 13, "are 12 and 15.")]
    [TestCase(5, 4, 19, "are 16 and 20.")]
    [TestCase(5, 4, 21, "most that work are 20.")]
    [TestCase(6, 1, 7, "most that work are 6.")]
    public void ARefusedRankCountNamesTheNearestThatWork(int ny, int nz, int ranks, string advice) => Assert.That(
        Assert.Throws<SetupException>(() => Pencils.Choose(new(16, ny, nz), One, ranks))!.Message,
        Does.EndWith(advice));

    [Test]
    public void EveryHaloCellComesOnceFromItsImage(
        [Values(1, 2, 3)] int alongY, [Values(1, 2)] int alongZ, [Range(0, 2)] int rule)
    {
        var (cells, halo) = (new Index3(3, 7, 5), new Index3(2, 2, 2));
        var pencils = new Pencils(cells, alongY, alongZ);
        (EdgeRule, EdgeRule)[] edges = [default, ((EdgeRule)rule, (EdgeRule)rule), (EdgeRule.Mirror, EdgeRule.Repeat)];
        int Image(int i, int axis) => (i < 0 ? edges[axis].Item1 : edges[axis].Item2) switch
        {
            _ when i >= 0 && i < cells[axis] => i,
            EdgeRule.Periodic => (i + cells[axis]) % cells[axis],
            EdgeRule.Mirror => i < 0 ? -1 - i : 2 * cells[axis] - 1 - i,
            _ => Math.Clamp(i, 0, cells[axis] - 1),
        };

        var plans = Enumerable.Range(0, pencils.Ranks)
            .Select(rank => new HaloPlan(pencils, rank, halo, edges)).ToList();
        Assert.That(plans.SelectMany(plan => plan.Sends), Is.EquivalentTo(plans.SelectMany(plan => plan.Receives)));
        foreach (var (rank, plan) in plans.Index())
        {
            var pieces = plan.Copies.Concat(plan.Receives).ToList();
            var box = pencils.BoxOf(rank);
            long filled = pieces.Concat(plan.LineEnds).Sum(piece => piece.To.Size.Volume);
            Assert.That(filled, Is.EqualTo((box.Size + halo + halo).Volume - box.Size.Volume));
            var samples = pieces.SelectMany(piece => (int[])[1, 2], (piece, axis) => (piece, axis));
            foreach (var (piece, axis) in samples)
            {
                var along = Enumerable.Range(0, piece.To.Size[axis]).ToList();
                int first = pencils.BoxOf(piece.FromRank).Start[axis] + piece.First[axis];
                Assert.That(
                    along.Select(i => first + i * piece.Step[axis]),
                    Is.EqualTo(along.Select(i => Image(box.Start[axis] + piece.To.Start[axis] + i, axis))));
            }
        }
    }
}
