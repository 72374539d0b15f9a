namespace EegFoundation.Preprocessing;

/// <summary>
/// What a channel's stored values mean: physical = stored * Scale + Offset, in Unit, which is "uV" for every voltage and
/// otherwise the file's. Spread is the interquartile range in Unit.
/// </summary>
internal sealed record PreparedChannel(string Label, string Unit, double Scale, double Offset, double Spread);
