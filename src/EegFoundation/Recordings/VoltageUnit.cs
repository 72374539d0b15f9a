namespace EegFoundation.Recordings;

internal static class VoltageUnit
{
    /// <summary>The unit by which a user says that a channel has none.</summary>
    public const string None = "none";

    /// <summary>Microvolts in one <paramref name="unit"/>, or null if that is no voltage.</summary>
    public static double? Microvolts(string unit) =>
        unit.Trim(' ', '[', ']', '(', ')').ToLowerInvariant().Replace(" ", "").Replace("volts", "v").Replace("volt", "v") switch
        {
            "v" => 1e6,
            "mv" or "milliv" => 1e3,
            // The last three are the micro sign of UTF-8, Shift JIS and DOS, read as Latin-1.
            "uv" or "µv" or "μv" or "microv" or "mikrov" or "mcv" or "muv" or "âµv" or "\u0083êv" or "æv" => 1,
            "nv" or "nanov" => 1e-3,
            _ => null,
        };
}
