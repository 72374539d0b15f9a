using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>The windows that a pretext task needs for one sample. They come from one recording, and none crosses a gap.</summary>
public sealed record WindowRequest
{
    private WindowRequest(double windowS, WindowPlacement placement) => (WindowS, Placement) = (windowS, placement);

    /// <summary>Each window's length in seconds.</summary>
    public double WindowS { get; }

    /// <summary>
    /// For an encoder that takes one channel, how many different channels are drawn for a sample; 1 by default. A recording
    /// with fewer repeats them. An encoder that takes a montage always gets that.
    /// </summary>
    public int ChannelsPerSample { get; init; } = 1;



    /// <summary>
    /// Whether a sample of one channel is drawn as its difference from another with the same reference, or from their average; off by
    /// default. A channel with no such partner stays as it is.
    /// </summary>
    public bool Recombine { get; init; }

    internal WindowPlacement Placement { get; }

    /// <summary>One window, anywhere.</summary>
    public static WindowRequest One(double windowS) => Sequence(windowS, 1);

    /// <summary><paramref name="count"/> windows that follow one another without a break.</summary>
    public static WindowRequest Sequence(double windowS, int count) => count >= 1
        ? new WindowRequest(windowS, new SequencePlacement(count))
        : throw new EegFoundationException($"A sequence needs at least one window, not {count}.");

    /// <summary>
    /// Two windows, whose starts lie at most <paramref name="nearS"/> apart (<see cref="Batch.Targets"/> is 1) or more than
    /// <paramref name="farS"/> (0), equally often. Distances are in true time, so gaps count.
    /// </summary>
    public static WindowRequest Pair(double windowS, double nearS, double farS) => new(windowS, new PairPlacement(nearS, farS));

    /// <summary>
    /// Three windows, of which the first and last start at most <paramref name="nearS"/> apart. The middle one lies between them
    /// (<see cref="Batch.Targets"/> is 1) or more than <paramref name="farS"/> from both (0), equally often.
    /// </summary>
    public static WindowRequest Triple(double windowS, double nearS, double farS) => new(windowS, new TriplePlacement(nearS, farS));
}
