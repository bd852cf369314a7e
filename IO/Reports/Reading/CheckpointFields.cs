using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>The default fields of a snapshot, as they follow from the conserved state in a checkpoint.</summary>
internal sealed class CheckpointFields
{
    private readonly OrderedDictionary<string, (string[] Datasets, Lazy<CompiledFunction> Function)> fields = [];

    public CheckpointFields(string path, Problem problem)
    {
        using var file = new StoredFile(path);
        var state = new StoredState(file, problem.Fluid);
        (string Name, Expr Value)[] formulas =
        [
            ("density", state.Property("density")),
            ("pressure", state.ImpliedPressure()),
            ("temperature", state.Property("temperature")),
            .. Enumerable.Range(0, problem.Grid.Dimensions)
                .Select(axis => ($"velocity_{"xyz"[axis]}", state.PerMass(state.VelocityName(axis)))),
            .. SnapshotFields.Carried(problem).Zip(state.Fractions()),
            .. problem.Fields.Where(field => field.Role == FieldRole.Carried && file.Has(field.Name))
                .Select(field => (field.Name, state.PerMass(field.Name))),
        ];
        foreach (var (name, value) in formulas)
        {
            Expr[] inputs = [.. Graph.Nodes([value]).Where(state.Datasets.ContainsKey)];
            fields[name] = ([.. inputs.Select(input => state.Datasets[input].Name)], new(() => new(inputs, [value])));
        }
    }

    public IEnumerable<string> Names => fields.Keys;

    public double[] Compute(string field, Func<string, double[]> read)
    {
        double[][] inputs = Array.ConvertAll(fields[field].Datasets, dataset => read(dataset));
        var values = new double[inputs[0].Length];
        fields[field].Function.Value.Evaluate(inputs, [values], values.Length);
        return values;
    }
}
