namespace EegFoundation.Recordings;

/// <summary>One signal of a recording, as its file describes it.</summary>
/// <param name="Label">The label in the file, trimmed.</param>
/// <param name="RateHz">Samples a second.</param>
/// <param name="Unit">The unit in the file, trimmed.</param>
/// <param name="SampleCount">Samples stored; gaps hold none.</param>
public sealed record Channel(string Label, double RateHz, string Unit, long SampleCount)
{
    /// <summary>Microvolts in one unit, or null if that is no voltage.</summary>
    internal double? Microvolts { get; init; } = VoltageUnit.Microvolts(Unit);
}
