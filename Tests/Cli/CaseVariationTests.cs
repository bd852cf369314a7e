using System.Text;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

/// <summary>However a case was typed or saved, it gives the same run.</summary>
internal sealed class CaseVariationTests
{
    private const string Loose = """
        // A comment, with an é.
        {
          "Title": "Sample", /* and another */
          "DEFINE": { "Ma": 1e-1, "rho_0": "1.2*rho_c**1", "T_0": "1.1 * T_c", "V": "Ma * sound_speed(rho_0, T_0)", },
          "Fluid": { "Substance": "co2", "EOS": "Van-der-Waals", },
          "grid": { "Cells": ["8", 6.0], "min": [0, -1,], "max": [4, 2] },
          "initial": { "density": "rho_0", "Temperature": "T_0", "velocity": ["V * sin(pi * x / 2)", 0] },
          "scheme": { "integrator": "RK4" },
          "time": { "end": 1e-4, "steps": 0.2e1 },
        }
        """;

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
        new UTF32Encoding(),
    ];

    [Test]
    [Category("Long")]
    public void EncodingsAndLineEndingsDoNotMatter()
    {
        using var folder = new TempFolder();
        string Check(string path) => Executable.Alone.Run("check", path, "--json").Expect(0).Output;
        string expected = Check(folder.Write("case.json", SampleCase.Text));
        foreach (var (index, encoding) in Encodings.Index())
        {
            File.WriteAllText(folder["case.json"], Loose.ReplaceLineEndings(index % 2 == 0 ? "\r\n" : "\r"), encoding);
            Assert.That(Check(folder["case.json"]), Is.EqualTo(expected), encoding.EncodingName);
        }
    }

    [Test]
    public void PathsAndLocaleDoNotMatterAndTheRecordRunsAgain()
    {
        using var folder = new TempFolder();
        var plain = Executable.Alone.Finish(folder.Write("plain.json", SampleCase.Text), folder["plain"]);
        var loose = Executable.Alone.With("LC_ALL", "de_DE.UTF-8").With("LANG", "de_DE.UTF-8")
            .Finish(folder.Write("mes données/écoulement 1.json", Loose), folder["résultats/essai 1"]);
        var again = Executable.Alone.Finish(loose["case.json"], folder["again"]);
        string expected = File.ReadAllText(plain["diagnostics.csv"]);
        Assert.That(File.ReadAllText(loose["diagnostics.csv"]), Is.EqualTo(expected));
        Assert.That(File.ReadAllText(again["diagnostics.csv"]), Is.EqualTo(expected));
    }
}
