namespace EegFoundation.Models;

/// <summary>The usable windows of a recording, preprocessed as a model takes them.</summary>
public sealed class PreprocessedWindows
{
    internal PreprocessedWindows(
        IReadOnlyList<double> onsetsS, IReadOnlyList<string> channels, int samples, IReadOnlyList<float[]> signals) =>
        (OnsetsS, Channels, Samples, Signals) = (onsetsS, channels, samples, signals);

    /// <summary>Each window's start, in seconds from the recording's first sample.</summary>
    public IReadOnlyList<double> OnsetsS { get; }

    /// <summary>The channels' names, in order: the model's montage if it has one.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>The samples of one channel in one window.</summary>
    public int Samples { get; }

    /// <summary>Each window's values, <c>[channels, samples]</c>: all of the first channel, then all of the second.</summary>
    public IReadOnlyList<float[]> Signals { get; }
}
