namespace EegFoundation.Recordings;

internal static class VoltageUnit
{
    /// <summary>Microvolts in one <paramref name="unit"/>, or null if that is no voltage.</summary>
    public static double? Microvolts(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "v" => 1e6,
        "mv" => 1e3,
        "uv" or "µv" or "μv" => 1,
        "nv" => 1e-3,
        _ => null,
    };
}
