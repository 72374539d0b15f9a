namespace EegFoundation.Recordings;

/// <summary>One signal of a recording, as its file describes it.</summary>
/// <param name="Label">The label in the file, trimmed.</param>
/// <param name="RateHz">Samples a second.</param>
/// <param name="Unit">The unit in the file, trimmed.</param>
/// <param name="SampleCount">Samples stored; gaps hold none.</param>
public sealed record Channel(string Label, double RateHz, string Unit, long SampleCount)
{
    internal const string EegType = "EEG";

    /// <summary>The unit in the file, trimmed. Voltages such as <c>V</c> and <c>mV</c> are converted for preprocessing.</summary>
    public string Unit { get; init => (field, Microvolts) = (value, VoltageUnit.Microvolts(value)); } = Unit;

    /// <summary>Microvolts in one unit, or null if that is no voltage.</summary>
    internal double? Microvolts { get; init; } = VoltageUnit.Microvolts(Unit);

    /// <summary>
    /// What it is measured against, where the file says so apart from the label. It takes the usual spelling: A2 becomes M2.
    /// </summary>
    public string? Reference { get; init => field = value is null ? null : ChannelName.AsReference(value); }

    /// <summary>Its kind in capitals, such as <c>EEG</c> or <c>EOG</c>, where the file or data set states one.</summary>
    public string? StatedType { get; init => field = value?.ToUpperInvariant(); }

    /// <summary>Whether the file or data set marks it as bad, so that it is not chosen by default.</summary>
    public bool IsMarkedBad { get; init; }

    /// <summary>The usual spelling of the label, with the reference.</summary>
    internal string Name => ChannelName.WithReference(Label, Reference);
}
