using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Classifiers;

/// <summary>Where a window lies.</summary>
/// <param name="Recording">Its recording's name.</param>
/// <param name="Subject">Its subject; empty for a raw file that is predicted.</param>
/// <param name="OnsetS">Seconds from the recording's start.</param>
/// <param name="Channel">The place of its channel, where labels are by channel.</param>
/// <param name="FollowsPrevious">Whether it starts where the window before it in the list ends.</param>
public sealed record WindowPlace(string Recording, string Subject, double OnsetS, int? Channel, bool FollowsPrevious);

/// <summary>The frozen features of windows, in order of recording and time.</summary>
public sealed class FeatureSet
{
    private readonly IReadOnlyList<Window> windows;
    private readonly int windowSamples;

    internal FeatureSet(Tensor features, IReadOnlyList<Window> windows, int windowSamples) =>
        (Features, this.windows, this.windowSamples) = (features.clone(), windows, windowSamples);

    /// <summary>A row for each window, shaped as <see cref="ClassifierOptions.FeatureKind"/> says.</summary>
    public Tensor Features { get; }

    /// <summary>Where each row's window lies.</summary>
    public IReadOnlyList<WindowPlace> Places => field ??= [.. Window.Runs(windows, windowSamples).Select(PlaceOf)];

    private WindowPlace PlaceOf(Range run, int row) =>
        new(windows[row].Recording.Id, windows[row].Recording.Subject, windows[row].OnsetS, windows[row].Channel,
            row > run.Start.Value);
}
