namespace EegFoundation.Encoders;

/// <summary>The windows for which an encoder is built.</summary>
/// <param name="RateHz">Samples a second.</param>
/// <param name="Samples">The length of a pretraining window.</param>
/// <param name="Montage">The channels' names in order, or null for a model that takes any channels, one at a time.</param>
public sealed record SignalShape(double RateHz, int Samples, IReadOnlyList<string>? Montage = null);
