namespace EegFoundation.Recordings;

/// <summary>One signal of a recording, as its file describes it.</summary>
/// <param name="Label">The label in the file, trimmed.</param>
/// <param name="RateHz">Samples a second.</param>
/// <param name="Unit">The unit in the file, trimmed.</param>
/// <param name="SampleCount">Samples stored; gaps hold none.</param>
public sealed record Channel(string Label, double RateHz, string Unit, long SampleCount)
{
    internal const string EegType = "EEG";

    /// <summary>Microvolts in one unit, or null if that is no voltage.</summary>
    internal double? Microvolts { get; init; } = VoltageUnit.Microvolts(Unit);

    /// <summary>What it is measured against, where the file says so apart from the label.</summary>
    internal string? Reference { get; init; }

    /// <summary>Its kind in capitals, where the data set states one.</summary>
    internal string? StatedType { get; init; }

    internal bool IsMarkedBad { get; init; }

    /// <summary>The usual spelling of the label, with the reference.</summary>
    internal string Name => ChannelName.WithReference(Label, Reference);
}
