using EegFoundation.Preprocessing;
using static EegFoundation.Tests.Preprocessing.Signals;

namespace EegFoundation.Tests.Preprocessing;

public class RejectionTests
{
    [Fact]
    public void A_flat_epoch_at_the_rail_with_jitter_does_not_spoil_its_neighbours()
    {
        var signal = Noise(128 * 90, 1).Select(x => MathF.Round(x)).ToArray();
        var random = new Random(2);
        random.GetItems<float>([29_999, 30_000, 30_001], signal.AsSpan(128 * 30, 128 * 30));
        var prepared = Prepare([signal], 128, new());
        Assert.Equal([new(30, 60)], prepared.Flat);
        Assert.Empty(prepared.OutOfRange);
        Assert.Equal([new(0, 0, 3000), new(60, 6000, 3000)], prepared.Usable);

        float[] usable = [.. prepared.Samples[0][..3000].Concat(prepared.Samples[0][6000..]).Order()];
        Assert.Equal(1, usable[4500] - usable[1500], 0.01);
    }

    [Theory]
    [InlineData(4, 5.0, 0)]
    [InlineData(5, 5.0, 1)]
    [InlineData(20, null, 0)]
    public void A_stretch_is_flat_from_the_set_length_on(int seconds, double? rejectFlatS, int expected)
    {
        var signal = Noise(6000, 3);
        signal.AsSpan(1000, seconds * 100).Clear();
        Assert.Equal(expected, Prepare([signal], 100, new() { RejectFlatS = rejectFlatS }).Flat.Count);
    }

    [Fact]
    public void A_square_wave_is_not_mistaken_for_jitter() =>
        Assert.Empty(Prepare([[.. Sine(3, 100, 20).Select(x => x > 0 ? 50f : -50f)]], 100, new()).Flat);

    [Fact]
    public void A_large_value_in_one_channel_rejects_its_second_if_the_unit_is_a_voltage()
    {
        float[][] signals = [Noise(2000, 4), Noise(2000, 5)];
        signals[1][1250] = -3000;
        var prepared = Prepare(signals, 100, new(), segments: [new(0, 10), new(50.5, 60.5)]);
        Assert.Equal([new(52.5, 53.5)], prepared.OutOfRange);
        Assert.Equal([new(0, 0, 1000), new(50.5, 1000, 200), new(53.5, 1300, 700)], prepared.Usable);
        Assert.Empty(Prepare(signals, 100, new(), "a.u.").OutOfRange);
        Assert.Empty(Prepare(signals, 100, new() { RejectAboveUv = null }).OutOfRange);
    }

    [Theory]
    [InlineData(float.NaN, 1280)]
    [InlineData(float.NaN, 1407)]
    [InlineData(float.NegativeInfinity, 1300)]
    [InlineData(float.MaxValue, 1300)]
    public void A_sample_that_is_not_finite_costs_its_second_and_no_more(float value, int index)
    {
        var signal = Noise(128 * 20, 6);
        signal[index] = value;
        var prepared = Prepare([signal], 128, Unscaled with { RejectAboveUv = null, RejectFlatS = null });
        Assert.Equal([new(10, 11)], prepared.OutOfRange);
        Assert.All(prepared.Samples[0], sample => Assert.InRange(sample, -200, 200));
        Assert.Contains("not finite", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void A_dead_electrode_is_left_out_and_does_not_cost_the_night()
    {
        var prepared = Prepare([[.. Noise(2000, 7), .. new float[4000]], Noise(6000, 8)], 100, new());
        Assert.Equal("EEG 1", Assert.Single(prepared.Channels).Label);
        Assert.Contains("'EEG 0' is left out", Assert.Single(prepared.Warnings));
        Assert.Equal(prepared.Segments, prepared.Usable);
        Assert.Empty(prepared.Flat);
    }

    [Theory]
    [InlineData(7f, Scaling.Robust)]
    [InlineData(float.NaN, Scaling.ZScore)]
    public void A_recording_with_nothing_usable_gives_finite_samples(float value, Scaling scaling)
    {
        var prepared = Prepare([[.. Enumerable.Repeat(value, 2560)]], 256, new() { Scaling = scaling });
        Assert.Empty(prepared.Usable);
        Assert.Equal(new float[1000], prepared.Samples[0]);
        Assert.Equal(1, prepared.Channels[0].Scale);
    }
}
