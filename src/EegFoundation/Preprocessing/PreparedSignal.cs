using EegFoundation.Recordings;

namespace EegFoundation.Preprocessing;

/// <summary>A recording after preprocessing. Every sample is finite, the rejected ones too.</summary>
/// <param name="RateHz">The rate of every channel.</param>
/// <param name="Channels">The channels that were kept, in the order asked for.</param>
/// <param name="Samples">An array a channel, with the segments back to back.</param>
/// <param name="Segments">One span for each segment of the recording.</param>
/// <param name="Usable">The segments less <paramref name="Flat"/> and <paramref name="OutOfRange"/>.</param>
/// <param name="Flat">Where a kept channel is constant.</param>
/// <param name="OutOfRange">Where a kept channel is too large or not finite.</param>
/// <param name="Warnings">What preprocessing left out; the recording's own warnings are not repeated.</param>
internal sealed record PreparedSignal(
    double RateHz,
    IReadOnlyList<PreparedChannel> Channels,
    IReadOnlyList<float[]> Samples,
    IReadOnlyList<SampleSpan> Segments,
    IReadOnlyList<SampleSpan> Usable,
    IReadOnlyList<TimeRange> Flat,
    IReadOnlyList<TimeRange> OutOfRange,
    IReadOnlyList<string> Warnings);
