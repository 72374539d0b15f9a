using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Models;

/// <summary>
/// Readers name a setting by its config key. Who applies a model has no config, so errors and warnings are reworded to name what
/// that caller can set.
/// </summary>
internal sealed class SettingNames(params (string Said, string Meant)[] names)
{
    public const string Channels = $"{nameof(ReadingOptions)}.{nameof(ReadingOptions.Channels)}";
    public const string Unit = $"{nameof(ReadingOptions)}.{nameof(ReadingOptions.Unit)}";
    public const string Rate = $"{nameof(ReadingOptions)}.{nameof(ReadingOptions.RateHz)}";
    public const string Start = $"{nameof(ReadingOptions)}.{nameof(ReadingOptions.StartS)}";
    public const string Window = "windowS";

    public static SettingNames InCode { get; } = new(
        ("data.unit or data.channel_units", Unit),
        ("data.channel_units", Unit),
        ("data.unit", Unit),
        ("data.channels", Channels),
        ("data.arrays.channel_names", $"names in {Channels}"),
        ("rate_hz", Rate),
        ("start_s", Start),
        ("window_s", Window));

    public static SettingNames InStream { get; } = new(
        ("data.unit or data.channel_units", "StreamOptions.Unit"),
        ("data.channel_units", "StreamOptions.Unit"),
        ("data.channels", "StreamOptions.Channels"),
        (Channels, "StreamOptions.Channels"));

    public T Reword<T>(RunContext context, Func<RunContext, T> call)
    {
        try
        {
            return call(context with { Warn = warning => context.Warn(Reword(warning)) });
        }
        catch (EegFoundationException error) when (Reword(error.Message) != error.Message)
        {
            throw new EegFoundationException(Reword(error.Message), error);
        }
    }

    private string Reword(string message)
    {
        foreach (var (said, meant) in names)
        {
            // Not inside a longer key, a path or a quoted label.
            message = Regex.Replace(message, $@"(?<![^\s(]){Regex.Escape(said)}(?![\w/\\:]|\.\w)", meant);
        }

        return message;
    }
}
