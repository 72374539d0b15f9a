using System.Text.Json;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using static EegFoundation.Tests.Preprocessing.Signals;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Preprocessing;

public class FilterTests
{
    private static readonly float[] Input = SciPy["input"].Floats[..128];

    [Fact]
    public void Butterworth_filters_equal_SciPy_on_both_paths()
    {
        using var scope = NewDisposeScope();
        foreach (var band in SciPy["bands"].Json.EnumerateArray().Select(json => new Reference(json)))
        {
            double? Edge(string name) => band[name].Json.ValueKind == JsonValueKind.Null ? null : band[name].Number;
            var (low, high, order) = (Edge("low"), Edge("high"), (int)band["order"].Number);
            AssertClose(band["output"].Floats, Filter(FilterDesign.BandPass(128, low, high, order), Input), 2e-4);
            Reference.AssertClose(band["output"].Tensor, TensorFilters.BandPass(tensor(Input), 128, low, high, order), 2e-4);
        }
    }

    [Fact]
    public void Notch_and_band_stop_equal_SciPy()
    {
        using var scope = NewDisposeScope();
        AssertClose(SciPy["stop"].Floats, Filter(FilterDesign.BandStop(128, 10, 20, 3), Input), 2e-4);
        AssertClose(SciPy["notch"].Floats, Filter(FilterDesign.Notch(128, 50, 30), Input), 2e-4);
        Reference.AssertClose(SciPy["notch"].Tensor, TensorFilters.Notch(tensor(Input), 128, 50), 2e-4);
    }

    [Fact]
    public void Resampling_equals_SciPy_on_both_paths()
    {
        using var scope = NewDisposeScope();
        foreach (var item in SciPy["resampled"].Json.EnumerateArray().Select(json => new Reference(json)))
        {
            var rateHz = item["from"].Number;
            var expected = item["output"].Floats[..(int)Math.Round(Input.Length / rateHz * 100)];
            var tolerance = rateHz == 128.3127 ? 5e-3 : 2e-4; // too fine a ratio for exact phases
            AssertClose(expected, Prepare([Input], rateHz, ResampleOnly).Samples[0], tolerance);
            Reference.AssertClose(tensor(expected), TensorFilters.Resample(tensor(Input), rateHz, 100), tolerance);
        }
    }

    [Theory]
    [InlineData(12.8)]
    [InlineData(199.99)]
    [InlineData(128.3127)]
    public void Resampling_does_not_drift_over_a_night(double rateHz)
    {
        var output = Prepare([Sine(1.3, rateHz, 28_800)], rateHz, ResampleOnly).Samples[0];
        AssertClose(Sine(1.3, 100, 28_800)[200..2_879_000], output[200..2_879_000], 0.3);
    }

    [Theory]
    [InlineData(256, 70)]
    [InlineData(199.99, 90)]
    [InlineData(1000.123456, 310)]
    public void Frequencies_above_the_new_Nyquist_do_not_alias(double rateHz, double frequencyHz) =>
        Assert.InRange(Prepare([Sine(frequencyHz, rateHz, 10)], rateHz, ResampleOnly).Samples[0][50..^50].Max(Math.Abs), 0, 0.2);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(2000)]
    [InlineData(131_075)]
    [InlineData(400_001)]
    public void Blocks_and_lanes_agree_with_a_plain_scalar_filter(int length)
    {
        var input = Noise(length, seed: length, offset: 500);
        var expected = ScalarZeroPhase(FilterDesign.BandPass(100, 0.4, 35, 4), input);
        AssertClose(expected, Prepare([input], 100, Unscaled).Samples[0], 2e-4);
    }

    [Fact]
    public void Tensor_forms_treat_each_row_alone_and_leak_nothing()
    {
        using var scope = NewDisposeScope();
        var rows = Enumerable.Range(0, 6).Select(seed => Noise(1280, seed)).ToArray();
        var batch = tensor(rows.SelectMany(row => row).ToArray()).view(2, 3, -1);
        var before = scope.DisposablesCount;
        var output = TensorFilters.Resample(TensorFilters.Notch(TensorFilters.BandPass(batch, 128, 0.4, 35), 128, 50), 128, 100);
        Assert.Equal(before + 3, scope.DisposablesCount);

        var filtered = rows.Select(row => Filter(FilterDesign.BandPass(128, 0.4, 35, 4), row))
            .Select(row => Filter(FilterDesign.Notch(128, 50, 30), row));
        var expected = Prepare([.. filtered], 128, ResampleOnly).Samples.SelectMany(row => row).ToArray();
        Reference.AssertClose(tensor(expected).view(2, 3, 1000), output, 2e-4);
    }

    [Fact]
    public void Tensor_forms_refuse_impossible_arguments()
    {
        using var signals = tensor(Input);
        static string Refusal(Func<Tensor> call) => Assert.Throws<EegFoundationException>(call).Message;
        Assert.Contains("half the rate", Refusal(() => TensorFilters.Notch(signals, 100, 50)));
        Assert.Contains("lower edge", Refusal(() => TensorFilters.BandPass(signals, 100, 9, 8)));
        Assert.Contains("to 0 Hz", Refusal(() => TensorFilters.Resample(signals, 100, 0)));
    }

    private static float[] Filter(SosFilter filter, float[] input)
    {
        var output = new float[input.Length];
        void Read(long first, Span<float> part) => input.AsSpan((int)first, part.Length).CopyTo(part);
        ZeroPhaseFilter.Apply(filter, Read, input.Length, 0, output);
        return output;
    }

    // Direct form I, a section at a time over the whole signal.
    private static float[] ScalarZeroPhase(SosFilter filter, float[] input)
    {
        var padding = Math.Min(27, input.Length - 1);
        double[] values =
        [
            .. Enumerable.Range(1, padding).Reverse().Select(i => 2.0 * input[0] - input[i]),
            .. input,
            .. Enumerable.Range(1, padding).Select(i => 2.0 * input[^1] - input[^(i + 1)]),
        ];
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var (b0, b1, b2, a1, a2) in filter.Sections)
            {
                var steady = values[0] * (b0 + b1 + b2) / (1 + a1 + a2);
                var (x1, x2, y1, y2) = (values[0], values[0], steady, steady);
                for (var i = 0; i < values.Length; i++)
                {
                    (x1, x2, y1, y2) = (values[i], x1, b0 * values[i] + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2, y1);
                    values[i] = y1;
                }
            }

            Array.Reverse(values);
        }

        return [.. values[padding..^padding].Select(value => (float)value)];
    }
}
