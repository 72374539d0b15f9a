using System.CommandLine;
using EegFoundation.Models;

namespace EegFoundation.Cli;

/// <summary>How <c>embed</c> and <c>predict</c> read a raw file.</summary>
internal static class ReadingFlags
{
    private static readonly Option<string> Channels = new("--channels")
    {
        Description = "The channels to read, if not the model's; for a .npy file, the names of its rows.",
        HelpName = "a,b",
    };
    private static readonly Option<string> Unit = new("--unit") { Description = "Their true unit: V, mV, uV, nV or none." };
    private static readonly Option<double> Start = new("--start")
    {
        Description = "A time in seconds at which a window starts; 0 by default.",
    };

    private static readonly Option<double?> Rate = new("--rate")
    {
        Description = "The rate of a .npy file in Hz, if not that of the run's.",
    };

    public static Option[] All => [Channels, Unit, Rate, Start];

    /// <summary>Makes the library's messages name these flags, and embed's <c>--window</c>.</summary>
    public static SettingNames Names { get; } = new(
        (SettingNames.Channels, Channels.Name),
        (SettingNames.Unit, Unit.Name),
        (SettingNames.Rate, Rate.Name),
        (SettingNames.Start, Start.Name),
        (SettingNames.Window, "--window"));

    public static ReadingOptions Of(ParseResult parsed) =>
        new()
        {
            Channels = Flags.List(parsed.GetValue(Channels)),
            Unit = parsed.GetValue(Unit),
            RateHz = parsed.GetValue(Rate),
            StartS = parsed.GetValue(Start),
        };
}
