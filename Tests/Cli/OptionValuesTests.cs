using ClusterFlow.Cli.Commands;

namespace ClusterFlow.Tests.Cli;

internal sealed class OptionValuesTests
{
    [TestCase("300,5", true)]
    [TestCase("1,5e5", true)]
    [TestCase("1,05", true)]
    [TestCase("300,400", false)]
    [TestCase("1,10", false)]
    [TestCase("8e6,1e7", false)]
    public void AListThatLooksLikeADecimalCommaIsDoubted(string list, bool isDoubted) =>
        Assert.That(OptionValues.DoubtAboutList("--pressure", list) is not null, Is.EqualTo(isDoubted));
}
