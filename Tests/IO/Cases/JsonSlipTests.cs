using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>A text that is not JSON is refused with its line, its cause and a caret.</summary>
internal sealed class JsonSlipTests
{
    [TestCase("\"CO2\"", "“CO2”", 4, "curly quote", "“CO2")]
    [TestCase("\"CO2\"", "\"CO2”", 4, "curly quote", "”, ")]
    [TestCase("\"Sample\"", "\"Sample”", 2, "curly quote", "”,")]
    [TestCase("\"eos\"", "“eos”", 4, "curly quote", "“eos")]
    [TestCase("\"eos\"", "\"eos”", 4, "curly quote", "”:")]
    [TestCase("\"CO2\"", "'CO2'", 4, "single quote", "'CO2")]
    [TestCase("\"end\": ", "\"end\":\u00A0", 8, "no-break space", "\u00A01e-4")]
    [TestCase("1e-4", "1e-4\u00A0", 8, "no-break space", "\u00A0,")]
    [TestCase("\"end\"", "\u200B\"end\"", 8, "U+200B", "\u200B")]
    [TestCase("1e-4", "0,004", 8, "decimals with a point", ",004")]
    [TestCase("[4, 2]", "[0,004, 2]", 5, "decimals with a point", ",004")]
    [TestCase("1e-4", "1_000", 8, "thousands", "1_000")]
    [TestCase("1e-4", "1 000", 8, "thousands", "1 000")]
    [TestCase("[4, 2]", "[2*pi, 2]", 5, "formula needs double quotes", "2*pi")]
    [TestCase("[4, 2]", "[2 * pi, 2]", 5, "formula needs double quotes", "* pi")]
    [TestCase("[4, 2]", "[pi, 2]", 5, "needs double quotes", "pi, 2")]
    [TestCase("1e-4", "tanh(1)", 8, "formula needs double quotes", "tanh")]
    [TestCase("1e-4", "1/3", 8, "formula needs double quotes", "")]
    [TestCase("\"CO2\"", "nitrogen", 4, "needs double quotes", "nitrogen")]
    [TestCase("\"eos\"", "eos", 4, "key needs quotes", "eos")]
    [TestCase("\"Sample\",", "\"Sample\", # mine", 2, "comment starts with //", "# mine")]
    [TestCase("2 }\n", "2 } % mine\n", 8, "comment starts with //", "% mine")]
    [TestCase("\"Sample\",", "\"Sample\", /* mine", 2, "no closing */", "/* mine")]
    [TestCase("\"Sample\"", "\"C:\\fluids\\N2.json\"", 2, "backslash", "\\N2")]
    [TestCase("\"Sample\"", "\"C:\\users\"", 2, "backslash", "\\users")]
    [TestCase("\"Sample\"", "\"C:\\fluids\\\"", 2, "backslash", "\\\"")]
    [TestCase("\"Sample\"", "\"Sample", 2, "closing quote is missing", "")]
    [TestCase("\"CO2\"", "\"CO2", 4, "quote is missing", "eos")]
    [TestCase("\"Sample\"", "\"a\tb\"", 2, "tab", " b")]
    [TestCase("1e-4", ".5", 8, "both sides of a point", ".5")]
    [TestCase("1e-4", "5.", 8, "both sides of a point", "5.")]
    [TestCase("1e-4", "1d-4", 8, "1e-3", "1d-4")]
    [TestCase("[0, -1]", "[0, −1]", 5, "-0.5", "−1")]
    [TestCase("1e-4", "4 ms", 8, "no unit", "4 ms")]
    [TestCase("1e-4", "4ms", 8, "no unit", "4ms")]
    [TestCase("1e-4", "NaN", 8, "finite", "NaN")]
    [TestCase("1e-4", "True", 8, "small letters", "True")]
    [TestCase("1e-4", "", 8, "value is missing", ", ")]
    [TestCase("\"end\":", "\"end\" =", 8, "colon", "= 1e")]
    [TestCase("1e-4,", "1e-4;", 8, "semicolons", ";")]
    [TestCase("1e-4,", "1e-4,,", 8, "comma follows no entry", ", ")]
    [TestCase("\"rk4\" },", "\"rk4\" }", 8, "comma is missing", "\"time")]
    [TestCase("[8, 6]", "[8 6]", 5, "comma is missing", "6]")]
    [TestCase("[8, 6]", "(8, 6)", 5, "between [ and ]", "(8")]
    [TestCase("[8, 6]", "[8, 6", 5, "] missing", ": [0")]
    [TestCase("[4, 2]", "[4, 2", 5, "] is missing", "},")]
    [TestCase("2 }\n}", "2 }", 8, "ends before a closing }", "")]
    [TestCase("\"rk4\" },", "\"rk4\" } },", 7, "one } too many", ",")]
    public void CauseIsNamed(string right, string wrong, int line, string cause, string pointedAt)
    {
        // Letters of several bytes come first, since the JSON reader counts bytes.
        string text = "/* ρ é */" + SampleCase.Text.Replace(right, wrong);
        string[] message = Assert.Throws<SetupException>(() => CaseFile.Parse(text, "a.json"))!.Message.Split('\n');
        Assert.That(message[0], Does.StartWith($"a.json, line {line}: ").And.Contain(cause));
        Assert.That(message[1][message[2].IndexOf('^')..], Does.StartWith(pointedAt));
    }

    [TestCase("\"van-der-waals\"", "{\"coolprop\": \"C:\\fluids\"}", "Write paths with /")]
    [TestCase("[4, 2]", "[0,5, 2]", "decimals with a point")]
    public void SlipThatIsValidJsonIsNamedToo(string right, string wrong, string cause) => Assert.That(
        () => CaseFile.Parse(SampleCase.Text.Replace(right, wrong), "a.json"),
        Throws.TypeOf<SetupException>().With.Message.Contain(cause));
}
