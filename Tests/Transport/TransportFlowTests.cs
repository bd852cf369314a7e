using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Transport;

/// <summary>Steps of a transcritical flow with executed PTX, against the CPU back end.</summary>
[NonParallelizable]
internal sealed class TransportFlowTests
{
    [Test]
    [Category("Ptx")]
    public void WaterHasTheSameBitsOnTheGpu() => Compare(Repository.External("coolprop/Water.json"));

    [Test]
    public void CorrespondingStatesHaveTheSameBitsOnTheGpu()
    {
        using var folder = new TempFolder();
        EditedFiles.Read("R134a").Save(folder, "R134a");
        Compare(EditedFiles.Read("MM").Following("R134a").Save(folder, "MM"));
    }

    public static void Compare(string fluidFile)
    {
        using var folder = new TempFolder();
        const string Text = """
            {
              "fluid": { "viscosity": "coolprop", "conductivity": "coolprop" },
              "grid": { "cells": [9], "min": [0], "max": [1e-6] },
              "initial": {
                "density": "rho_c * (1 + 0.6 * sin(2e6 * pi * x))",
                "temperature": "T_c * (1.03 + 0.02 * cos(2e6 * pi * x))",
                "velocity": ["10 * sin(4e6 * pi * x)"]
              },
              "time": { "end": 1e-11, "dt": 1e-11 }
            }
            """;
        var setup = CaseFile.Load(folder.Write("case.json", Text), [$"fluid.eos.coolprop={fluidFile}"]);
        using var cpu = new Flow(setup);
        using var gpu = new Flow(setup, new GpuBackend(SimulatedGpu.Open(), stagesMessages: false));
        cpu.Step(1e-11);
        gpu.Step(1e-11);
        Assert.That(cpu.State.SelectMany(field => field), Has.None.NaN);
        Assert.That(gpu.State, Is.EqualTo(cpu.State));
    }
}
