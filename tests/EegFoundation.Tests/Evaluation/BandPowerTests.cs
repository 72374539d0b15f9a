using EegFoundation.Evaluation.Baselines;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public class BandPowerTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Features_match_the_Welch_estimate_of_SciPy(int index)
    {
        using var scope = NewDisposeScope();
        var expected = Reference.Load("Evaluation/reference.json")["band_power"][index];
        var gains = arange(1, 7, float32).view(3, 2, 1);
        var shift = 2 * gains.log() * arange(BandPower.Width).lt(5);
        var actual = BandPower.Features(gains * expected["signal"].Tensor, expected["rate"].Number);
        Reference.AssertClose(expected["features"].Tensor + shift, actual, 1e-4);
    }

    [Theory]
    [InlineData(0f, 100)]
    [InlineData(1f, 20)]
    [InlineData(float.MaxValue, 100)]
    [InlineData(float.PositiveInfinity, 100)]
    [InlineData(float.NaN, 100)]
    public void Features_are_finite_for_any_input(float amplitude, double rateHz)
    {
        using var scope = NewDisposeScope();
        var windows = arange(3000, float32).sin().view(1, 1, -1) * amplitude;
        Assert.True(BandPower.Features(windows, rateHz).isfinite().all().ToBoolean());
    }
}
