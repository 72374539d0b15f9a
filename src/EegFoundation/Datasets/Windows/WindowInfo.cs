namespace EegFoundation.Datasets.Windows;

/// <summary>Where a sample of a <see cref="WindowSet"/> comes from.</summary>
/// <param name="Subject">Its subject.</param>
/// <param name="Recording">Its recording's name in the store.</param>
/// <param name="OnsetS">Seconds from the recording's first sample.</param>
/// <param name="Channel">Its one channel; null where samples hold a montage.</param>
public readonly record struct WindowInfo(string Subject, string Recording, double OnsetS, string? Channel);
