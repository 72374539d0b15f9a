using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using static EegFoundation.Tests.Preprocessing.Signals;

namespace EegFoundation.Tests.Preprocessing;

public class RecordingPreprocessorTests
{
    [Theory]
    [InlineData(Scaling.Robust, "median", "iqr")]
    [InlineData(Scaling.ZScore, "mean", "std")]
    public void The_default_pipeline_equals_SciPy(Scaling scaling, string centre, string width)
    {
        var expected = SciPy["pipeline"];
        var prepared = Prepare([SciPy["input"].Floats], 256, new() { Scaling = scaling });
        var channel = prepared.Channels[0];
        Assert.Equal(expected[centre].Number, channel.Offset, 1e-4);
        Assert.Equal(expected[width].Number, channel.Scale, 1e-4);
        Assert.Equal(expected["iqr"].Number, channel.Spread, 1e-4);
        float[] physical = [.. prepared.Samples[0].Select(x => (float)(x * channel.Scale + channel.Offset))];
        AssertClose(expected["output"].Floats, physical, 2e-4);
    }

    [Fact]
    public void A_segment_shorter_than_the_usual_padding_equals_SciPy_with_less_padding() =>
        AssertClose(SciPy["tiny"].Floats, Prepare([SciPy["input"].Floats[..23]], 256, Unscaled).Samples[0], 2e-4);

    [Fact]
    public void No_filter_crosses_a_gap()
    {
        var (first, second) = (Noise(128 * 30, 1), Noise(320, 2, offset: 5000));
        var joined = Prepare([[.. first, .. second]], 128, Unscaled, segments: [new(0, 30), new(100.25, 102.75)]);
        float[] apart = [.. Prepare([first], 128, Unscaled).Samples[0], .. Prepare([second], 128, Unscaled).Samples[0]];
        Assert.Equal(apart, joined.Samples[0]);
        Assert.Equal([new(0, 0, 3000), new(100.25, 3000, 250)], joined.Segments);
        Assert.Equal(joined.Segments, joined.Usable);
    }

    [Fact]
    public void Channels_of_different_rates_line_up_and_an_impossible_edge_is_dropped()
    {
        using var recording = new MixedRateRecording([Sine(3, 256, 60), Sine(3, 12.8, 60)], [256, 12.8], "uV", [new(0, 60)]);
        var prepared = RecordingPreprocessor.Prepare(recording, [1, 0], Unscaled, 2, TestContext.Current.CancellationToken);
        Assert.Equal(["EEG 1", "EEG 0"], prepared.Channels.Select(channel => channel.Label));
        Assert.All(prepared.Samples, samples => AssertClose(Sine(3, 100, 60)[1000..5000], samples[1000..^1000], 0.3));
        Assert.Matches("low_pass_hz.*12.8 Hz", Assert.Single(prepared.Warnings));
    }

    [Theory]
    [InlineData(1e-6, "V", "uV", 1)]
    [InlineData(1e-3, "mV", "uV", 1)]
    [InlineData(1e4, "a.u.", "a.u.", 1e4)]
    [InlineData(1e-9, "a.u.", "a.u.", 1e-9)]
    public void Gain_and_unit_do_not_change_the_scaled_output(double gain, string unit, string expectedUnit, double expectedRatio)
    {
        var input = Noise(20_000, 3);
        var plain = Prepare([input], 200, new());
        var gained = Prepare([[.. input.Select(x => (float)(x * gain))]], 200, new(), unit);
        AssertClose(plain.Samples[0], gained.Samples[0], 1e-5);
        Assert.Equal(expectedUnit, gained.Channels[0].Unit);
        Assert.Equal(1, gained.Channels[0].Scale / plain.Channels[0].Scale / expectedRatio, 1e-5);
    }

    [Fact]
    public void Clipping_applies_to_scaled_values_only()
    {
        Assert.Equal(0.5f, Prepare([Noise(2000, 4)], 100, new() { Clip = 0.5 }).Samples[0].Max(Math.Abs));
        Assert.True(Prepare([Noise(2000, 4)], 100, Unscaled with { Clip = 0.5 }).Samples[0].Max() > 20);
    }

    [Fact]
    public void The_thread_count_changes_nothing()
    {
        float[][] signals = [Noise(300_000, 5), Noise(300_000, 6)];
        var (one, many) = (Prepare(signals, 256, new(), threads: 1), Prepare(signals, 256, new(), threads: 5));
        Assert.Equal(one.Channels, many.Channels);
        Assert.All(one.Samples.Zip(many.Samples), pair => AssertClose(pair.First, pair.Second, 0));
    }

    [Fact]
    public void Quantiles_equal_those_of_the_sorted_values()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var values = Noise(1 + 4 * seed * seed, seed, offset: ((seed % 3) - 1) * 1e7f);
            var (sorted, last) = (values.Order().ToArray(), values.Length - 1);
            var actual = Quantiles.Of([values[..seed], values[seed..]], 0, 0.25, 0.5, 1);
            Assert.Equal([sorted[0], sorted[last / 4], sorted[last / 2], sorted[last]], actual);
        }
    }

    [Fact]
    public void An_inverted_band_is_refused_by_its_key()
    {
        var error = Assert.Throws<EegFoundationException>(() => Prepare([Noise(100, 0)], 100, new() { HighPassHz = 40 }));
        Assert.StartsWith("preprocessing.high_pass_hz is 40", error.Message);
    }
}
