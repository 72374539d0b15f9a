using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Augmentations;

public sealed class AmplifierTests
{
    [Fact]
    public void The_filters_gains_are_those_of_SciPys_analogue_filters()
    {
        var scipy = Reference.Load("Training/transfer_reference.json")["filters"];
        var hz = scipy["hz"].Tensor;

        Reference.AssertClose(scipy["low_pass"].Tensor, FilterEdges.LowPass(hz, tensor(30f), tensor(3f)));
        Reference.AssertClose(scipy["high_pass"].Tensor, FilterEdges.HighPass(hz, tensor(0.5f)));
        Reference.AssertClose(scipy["notch"].Tensor, FilterEdges.Notch(hz, tensor(22f), tensor(2f)));
    }

    [Fact]
    public void Filter_edges_keep_the_slow_rhythms_and_halve_the_power_at_the_edge()
    {
        var filter = new FilterEdges { MinLowPassHz = 30, MaxLowPassHz = 30, Notches = 0 };

        var filtered = filter.Apply(Batches.Of((Sine(2) + Sine(30)).expand(20, 1, -1)));

        Reference.AssertClose((Sine(2) + (Sine(30) / Math.Sqrt(2))).expand(20, 1, -1), filtered, 1e-3);
    }

    [Fact]
    public void A_line_is_as_large_as_the_signal_near_it_allows()
    {
        var signals = ((10 * Sine(3)) + (2 * Sine(20.5))).expand(400, 1, -1);
        var lines = new NarrowLines { Count = 1, Probability = 0.5, MinHz = 20, MaxHz = 20, MaxRatio = 3 };

        var added = (lines.Apply(Batches.Of(signals)) - signals).squeeze(1);

        var amplitudes = fft.rfft(added).abs() / 200; // bins of a quarter hertz
        Assert.InRange(amplitudes.select(1, 80).max().item<float>(), 5.8, 6);
        Assert.Equal(0.5, amplitudes.select(1, 80).gt(1e-3).@float().mean().item<float>(), 0.08);
        Assert.Equal(0, amplitudes.index_fill(1, tensor(new long[] { 80 }), 0).max().item<float>(), 1e-2);
    }

    [Fact]
    public void No_line_is_folded_back_from_above_Nyquist()
    {
        var signals = randn(20, 2, 64);

        Reference.AssertClose(signals, new NarrowLines { MinHz = 16 }.Apply(Batch.FromSignals(signals, 32)), 0);
    }

    [Fact]
    public void The_noise_floor_is_log_uniform_in_microvolts_whatever_the_signal()
    {
        var signals = 100 * Sine(5).expand(400, 1, -1);

        var deviations = (new NoiseFloor { MinUv = 0.1, MaxUv = 10 }.Apply(Batches.Of(signals)) - signals).std(2).log10();

        Assert.Equal(-1, deviations.min().item<float>(), 0.06);
        Assert.Equal(1, deviations.max().item<float>(), 0.06);
        Assert.Equal(0, deviations.mean().item<float>(), 0.1);
    }

    private static Tensor Sine(double hz) =>
        (arange(400, ScalarType.Float64) * (2 * Math.PI * hz / 100)).sin().@float().view(1, 1, -1);
}
