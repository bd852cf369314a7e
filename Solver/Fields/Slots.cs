using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Fields;

/// <summary>The arrays and parameters that every pipeline of a simulation is launched with.</summary>
/// <param name="fields">Each has an array in each register.</param>
/// <param name="registers">The copies of the state that the scheme needs.</param>
internal sealed class Slots(IReadOnlyList<Field> fields, int registers)
{
    /// <summary>With its arrays and tables, a GPU kernel's arguments then stay within CUDA's 4 KB.</summary>
    public const int FreeCount = 240;

    public const int ParameterCount = NamedParameters + FreeCount;

    /// <summary>That of <see cref="Guess"/> in a checkpoint.</summary>
    public const string GuessName = "temperature";

    private const int NamedParameters = 4;
    private const int Guesses = 2;

    private readonly Dictionary<Field, int> places = fields.Index().ToDictionary(f => f.Item, f => f.Index);

    /// <summary>Where the temperature iteration starts. Single precision is ample, and halves its memory.</summary>
    public static Source Guess { get; } = new(SourceKind.SingleArray, 0);

    public static Source NextGuess { get; } = new(SourceKind.SingleArray, 1);

    public static Source Time { get; } = new(SourceKind.Parameter, 0);

    public static Source TimeStep { get; } = new(SourceKind.Parameter, 1);

    /// <summary>The uniform force that holds a bulk mass flux, in N/m³.</summary>
    public static Source BulkForce { get; } = new(SourceKind.Parameter, 2);

    /// <summary>The γ by which relaxation rescales a step.</summary>
    public static Source StepFactor { get; } = new(SourceKind.Parameter, 3);

    public IReadOnlyList<Field> Fields => fields;

    public int Registers => registers;

    public int ArrayCount => Guesses + (1 + registers) * fields.Count;

    /// <summary>A parameter that any sweep may use, if it is set just before.</summary>
    public static Source Free(int index) => new(SourceKind.Parameter, NamedParameters + index);

    /// <summary>The state whose rate is being taken. It is one of the registers, with its halo filled.</summary>
    public Source State(Field field) => new(SourceKind.Array, Guesses + places[field]);

    public Source Register(int register, Field field) =>
        new(SourceKind.Array, Guesses + (1 + register) * fields.Count + places[field]);
}
