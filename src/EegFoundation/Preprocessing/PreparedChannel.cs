using System.Text.Json.Serialization;
using EegFoundation.Recordings;

namespace EegFoundation.Preprocessing;

/// <summary>
/// What a channel's stored values mean: physical = stored * Scale + Offset, in Unit, which is "uV" for every voltage and
/// otherwise the file's. Spread is the interquartile range in Unit.
/// </summary>
internal sealed record PreparedChannel(string Label, string Unit, double Scale, double Offset, double Spread)
{
    /// <summary>Its name without a reference that its file states apart from the label, as release 0.1 called it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Alias { get; init; }

    public bool IsNamed(string name) =>
        name == Label || ChannelName.AreSame(name, Label) || (Alias is not null && ChannelName.AreSame(name, Alias));
}
