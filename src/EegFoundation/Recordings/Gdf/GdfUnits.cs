namespace EegFoundation.Recordings.Gdf;

/// <summary>The unit codes of ISO/IEEE 11073-10101, whose lowest five bits are a decimal prefix.</summary>
internal static class GdfUnits
{
    private const int PrefixBits = 31, FirstFraction = 16;
    private static readonly string[] Multiples = ["", "da", "h", "k", "M", "G", "T", "P", "E", "Z", "Y"];
    private static readonly string[] Fractions = ["d", "c", "m", "u", "n", "p", "f", "a", "z", "y"];

    /// <summary>Null for a code that states no unit, or none that is known here.</summary>
    public static string? Name(int code)
    {
        var power = code & PrefixBits;
        var prefix = Multiples.ElementAtOrDefault(power) ?? Fractions.ElementAtOrDefault(power - FirstFraction);
        return prefix is not null && Symbol(code - power) is { } symbol ? prefix + symbol : null;
    }

    private static string? Symbol(int code) =>
        code switch
        {
            512 => "-",
            544 => "%",
            736 => "degree",
            768 => "rad",
            1280 => "m",
            2176 => "s",
            2496 => "Hz",
            3872 => "mmHg",
            4160 => "A",
            4256 => "V",
            4288 => "Ohm",
            4384 => "K",
            6048 => "°C",
            _ => null,
        };
}
