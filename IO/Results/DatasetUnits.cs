namespace ClusterFlow.IO.Results;

/// <summary>The units of a snapshot's datasets, spelt as in UDUNITS.</summary>
internal static class DatasetUnits
{
    /// <summary>A pure number.</summary>
    private const string One = "1";

    /// <summary>What is not built in is a mass fraction, or a scalar whose unit only its user knows.</summary>
    public static string Of(string dataset) => OfBuiltIn(dataset) ?? One;

    public static string? OfBuiltIn(string dataset) => dataset switch
    {
        "density" => "kg m-3",
        "velocity_x" or "velocity_y" or "velocity_z" or "sound_speed" => "m s-1",
        "pressure" => "Pa",
        "temperature" => "K",
        "internal_energy" => "J kg-1",
        "entropy" or "cp" or "cv" => "J kg-1 K-1",
        "mach" => One,
        "viscosity" or "bulk_viscosity" or "eddy_viscosity" => "Pa s",
        "conductivity" => "W m-1 K-1",
        "vorticity_x" or "vorticity_y" or "vorticity_z" or "vorticity_magnitude" or "dilatation" => "s-1",
        "q_criterion" => "s-2",
        "pressure_work" => "W m-3",
        _ => null,
    };
}
