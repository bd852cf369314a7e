using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;
using CsCheck;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>Whatever the input, the readers give a case or a refusal that names the file.</summary>
internal sealed class FuzzTests
{
    private const string Valid = """
        {
          "title": "t", "define": { "a": "2 * b", "b": 0.5 },
          "fluid": { "substance": "CO2", "eos": {"type": "ideal-gas", "gamma": 1.3}, "viscosity": "1e-5 * sqrt(T)",
            "bulk_viscosity": 0, "conductivity": "sutherland" },
          "grid": { "cells": [8, 6], "min": [0, 0], "max": ["a", 2], "stretching": { "y": "tanh(2*s - 1)" } },
          "boundaries": { "y": { "min": "slip", "max": { "type": "wall", "velocity": [1, 0], "temperature": 300 } } },
          "initial": { "density": "1 + random(1) / 9", "pressure": 1e5, "velocity": ["if(x < b, 1, 0)", 0] },
          "exact": { "density": 1, "temperature": "300 + t" },
          "sources": { "gravity": [0, -9.8], "heating": "rho", "bulk_mass_flux": { "x": 1 } },
          "scheme": { "flux": "keep-dg", "order": 4 }, "time": { "end": 1, "cfl": 0.5 }, "scales": { "length": 1 },
          "output": { "diagnostics": { "every_steps": 1 }, "statistics": { "start_time": 0 }, "checkpoints": false,
            "snapshots": { "fields": ["density"], "slices": [{ "y": 1 }], "every_time": 0.1 },
            "probes": { "points": [[0, 0], { "name": "p", "position": [1, 1] }] } }
        }
        """;

    private static readonly string[] Tokens =
    [
        "(", ")", ",", "+", "-", "*", "/", "^", "**", "<", ">=", "==", "&&", "||", " ", "0", "1", ".5", "1e308",
        "e", ".", "x", "t", "T", "rho", "s", "pi", "a", "b", "R", "if(", "min(", "sqrt(", "log(", "atan2(", "random(",
        "pressure(", "viscosity(", "é", "٣", "\0", "\"", "\\", "\\u", "\\ud800", "{", "}", "[", "]", ":", "/*",
        "\n", "=", "1e-320",
    ];

    private static readonly string[] Values =
    [
        "null", "true", "false", "0", "-1", "0.5", "1e30", "1e999", "1e-320", "2147483648", "\"\"", "\"x\"", "\"wall\"",
        "\"a\"", "\"\\u0000\"", "[]", "[null]", "[[]]", "[1]", "[1, 2, 3]", "{}", "{\"x\": 1}", "{\"\": {}}",
        "{\"coolprop\": \"\"}", "{\"coolprop\": \"\\u0000\"}", "{\"helmholtz\": \"rho^T\"}", "{\"molar_mass\": 1e-320}",
    ];

    private static readonly Gen<string> AnyToken = Gen.OneOf(Tokens);
    private static readonly Gen<string> AnyValue = Gen.OneOf(Values);
    private static readonly Gen<string> AnyPath = Gen.OneOf([.. Paths(JsonNode.Parse(Valid)!)]);

    [Test]
    public void TokenSoup() => FuzzOverrides(3000, Gen.Select(
        Gen.OneOf("define.c", "initial.density", "fluid.viscosity", "grid.stretching.y", "sources.heating"),
        AnyToken.Array[1, 8],
        (place, tokens) => $"{place}={string.Concat(tokens)}").Array[1]);

    [Test]
    public void DamagedText()
    {
        var lost = Gen.Frequency((49, Gen.Int[0, 3]), (1, Gen.Const(Valid.Length)));
        Fuzz(4000, Gen.Select(Gen.Int[0, Valid.Length], AnyToken, lost, (start, token, count) =>
            (Valid[..start] + token + Valid[Math.Min(Valid.Length, start + count)..], Array.Empty<string>())));
    }

    [Test]
    public void WrongValues() =>
        FuzzOverrides(4000, Gen.Select(AnyPath, AnyValue, (path, value) => $"{path}={value}").Array[1, 2]);

    [Test]
    public void DamagedOverrides() => FuzzOverrides(3000, Gen.Select(
        AnyPath,
        Gen.OneOf(["", ".0", "[1]", "[9]", ".x", ".type", ".0.0", .. Tokens]),
        AnyValue,
        (path, tail, value) => $"{path}{tail}={value}").Array[1]);

    private static void FuzzOverrides(int trials, Gen<string[]> overrides) =>
        Fuzz(trials, overrides.Select(list => (Valid, list)));

    private static void Fuzz(int trials, Gen<(string Text, string[] Overrides)> inputs)
    {
        int accepted = 0;
        inputs.Holds(trials, input =>
        {
            string recorded;
            try
            {
                recorded = CaseFile.Parse(input.Text, "fuzz.json", input.Overrides).Json;
            }
            catch (SetupException refusal)
            {
                return refusal.Message.StartsWith("fuzz.json", StringComparison.Ordinal);
            }

            accepted++;
            return CaseFile.Parse(recorded, "fuzz.json").Json == recorded;
        });
        Assert.That(accepted, Is.InRange(trials / 200, trials / 2), "The inputs should reach both outcomes.");
    }

    private static IEnumerable<string> Paths(JsonNode node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject section => section.Select(member => member.Value),
            JsonArray list => list,
            _ => [],
        };
        return children.SelectMany(child => Paths(child!).Prepend(child!.GetPath()["$.".Length..]));
    }
}
