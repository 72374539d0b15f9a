using EegFoundation.Preprocessing;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Preprocessing;

internal static class Signals
{
    public static Reference SciPy { get; } = Reference.Load("Preprocessing/scipy_reference.json");

    public static PreprocessingOptions Unscaled { get; } = new() { Scaling = Scaling.None };

    public static PreprocessingOptions ResampleOnly { get; } =
        Unscaled with { HighPassHz = null, LowPassHz = null, NotchesHz = [] };

    public static float[] Noise(int count, int seed, float offset = 0)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => offset + 100 * (random.NextSingle() - 0.5f))];
    }

    public static float[] Sine(double hz, double rateHz, double seconds) =>
        [.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(i => 100 * (float)Math.Sin(Math.Tau * hz * i / rateHz))];

    public static PreparedSignal Prepare(
        float[][] signals, double rateHz, PreprocessingOptions options, string unit = "uV", TimeRange[] segments = null,
        int threads = 2)
    {
        segments ??= [new(0, signals[0].Length / rateHz)];
        using var recording = new MixedRateRecording(signals, [.. signals.Select(_ => rateHz)], unit, segments);
        return RecordingPreprocessor.Prepare(recording, [.. Enumerable.Range(0, signals.Length)], options, threads);
    }

    public static void AssertClose(float[] expected, float[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => float.IsFinite(b) ? Math.Abs(a - b) : float.MaxValue).Max(), 0, tolerance);
    }

    /// <summary>A recording whose channels may differ in rate.</summary>
    internal sealed class MixedRateRecording(float[][] signals, double[] ratesHz, string unit, TimeRange[] segments)
        : Recording
    {
        public override string Path => "test";

        public override DateTime? Start => null;

        public override IReadOnlyList<Channel> Channels { get; } =
            [.. signals.Select((signal, i) => new Channel($"EEG {i}", ratesHz[i], unit, signal.Length))];

        public override IReadOnlyList<TimeRange> Segments => segments;

        public override IReadOnlyList<Annotation> Annotations => [];

        public override IReadOnlyList<string> Warnings => [];

        public override void Read(int channel, long firstSample, Span<float> destination) =>
            signals[channel].AsSpan((int)firstSample, destination.Length).CopyTo(destination);
    }
}
