using System.Numerics;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Preprocessing;

/// <summary>
/// The filters and the resampling that recordings get, for float32 or float64 tensors of shape [..., samples]. They run on the
/// input's device and pass gradients. Each result is a new tensor, in the caller's dispose scope.
/// </summary>
public static class TensorFilters
{
    /// <summary>A zero-phase Butterworth band-pass, as SciPy's <c>sosfiltfilt</c> applies it.</summary>
    /// <param name="signals">[..., samples].</param>
    /// <param name="rateHz">Samples a second.</param>
    /// <param name="lowHz">The lower edge, or null for a low-pass.</param>
    /// <param name="highHz">The upper edge, below half the rate, or null for a high-pass.</param>
    /// <param name="order">The order of one pass, from 1 to 12.</param>
    public static Tensor BandPass(Tensor signals, double rateHz, double? lowHz, double? highHz, int order = 4)
    {
        RequireFrequency(lowHz, rateHz);
        RequireFrequency(highHz, rateHz);
        Require(!(lowHz >= highHz), $"The band's lower edge, {lowHz} Hz, must be below its upper edge, {highHz} Hz.");
        Require(order is >= 1 and <= 12, $"The filter's order is {order}; it must be from 1 to 12.");
        return ZeroPhase(signals, FilterDesign.BandPass(rateHz, lowHz, highHz, order));
    }

    /// <summary>A zero-phase notch, as SciPy's <c>iirnotch</c> designs it.</summary>
    /// <param name="signals">[..., samples].</param>
    /// <param name="rateHz">Samples a second.</param>
    /// <param name="frequencyHz">The frequency to remove, below half the rate.</param>
    /// <param name="q">That frequency over the notch's width, from 1 to 1,000.</param>
    public static Tensor Notch(Tensor signals, double rateHz, double frequencyHz, double q = 30)
    {
        RequireFrequency(frequencyHz, rateHz);
        Require(q is >= 1 and <= 1000, $"The notch's q is {q}; it must be from 1 to 1000.");
        return ZeroPhase(signals, FilterDesign.Notch(rateHz, frequencyHz, q));
    }

    /// <summary>Anti-aliased resampling between any two rates, with the filter of SciPy's <c>resample_poly</c>.</summary>
    /// <param name="signals">[..., samples].</param>
    /// <param name="fromHz">Their rate.</param>
    /// <param name="toHz">The result's rate.</param>
    /// <returns>[..., round(samples * toHz / fromHz)].</returns>
    public static Tensor Resample(Tensor signals, double fromHz, double toHz)
    {
        RequireSignals(signals);
        Require(fromHz > 0 && toHz > 0 && double.IsNormal(fromHz / toHz), $"Cannot resample from {fromHz} Hz to {toHz} Hz.");
        using var scope = NewDisposeScope();
        var resampler = new Resampler(fromHz, toHz);
        var count = (long)Math.Round(signals.size(-1) / fromHz * toHz);
        var positions = (arange(count, ScalarType.Float64, CPU) * resampler.Step + 0.5).@long().to(signals.device); // [outputs]
        var (starts, phases) = (positions.div(resampler.Phases, RoundingMode.floor), positions.remainder(resampler.Phases));
        var weights = tensor(resampler.Weights).view(resampler.Phases, -1).to(signals.dtype, signals.device); // [phases, taps]
        var padded = nn.functional.pad(signals, [resampler.Lead, resampler.Taps]);
        var result = zeros([.. signals.shape[..^1], count], signals.dtype, signals.device);

        // A tap at a time, since all at once would take the output's memory once for each.
        for (var tap = 0; tap < resampler.Taps; tap++)
        {
            using var step = NewDisposeScope();
            result.add_(padded.index_select(-1, starts + tap) * weights.select(1, tap).index_select(0, phases));
        }

        return result.MoveToOuterDisposeScope();
    }

    internal static Tensor ZeroPhase(Tensor signals, SosFilter filter)
    {
        RequireSignals(signals);
        using var scope = NewDisposeScope();
        var length = signals.size(-1);
        var padding = filter.Padding(length);
        var head = 2 * signals.narrow(-1, 0, 1) - signals.narrow(-1, 1, padding).flip(-1);
        var tail = 2 * signals.narrow(-1, length - 1, 1) - signals.narrow(-1, length - 1 - padding, padding).flip(-1);
        var extended = cat([head, signals, tail], -1);

        // The transform is long enough for the impulse response to die out before it wraps round.
        var size = (long)BitOperations.RoundUpToPowerOf2((ulong)(extended.size(-1) + filter.SettlingSamples));
        var response = Response(filter, size, signals);

        // Taking the first value out and adding its steady response back equals starting from the steady state.
        Tensor FilterAndReverse(Tensor input)
        {
            var level = input.narrow(-1, 0, 1);
            var output = fft.irfft(fft.rfft(input - level, size) * response, size).narrow(-1, 0, input.size(-1));
            return (output + level * filter.Response(0).Real).flip(-1);
        }

        return FilterAndReverse(FilterAndReverse(extended)).narrow(-1, padding, length).contiguous().MoveToOuterDisposeScope();
    }

    /// <summary>One forward pass from rest through each filter, as SciPy's <c>sosfilt</c> gives it.</summary>
    internal static Tensor[] Causal(Tensor signals, IReadOnlyList<SosFilter> filters)
    {
        var length = signals.size(-1);
        var size = (long)BitOperations.RoundUpToPowerOf2((ulong)(length + filters.Max(filter => filter.SettlingSamples)));
        var spectrum = fft.rfft(signals, size);
        return [.. filters.Select(filter => fft.irfft(spectrum * Response(filter, size, signals), size).narrow(-1, 0, length))];
    }

    // [bins], complex, for a transform of `size` samples.
    private static Tensor Response(SosFilter filter, long size, Tensor like)
    {
        var bins = Enumerable.Range(0, (int)(size / 2 + 1)).Select(bin => filter.Response((double)bin / size));
        var parts = tensor(bins.SelectMany(value => new[] { value.Real, value.Imaginary }).ToArray()).view(-1, 2);
        return view_as_complex(parts.to(like.dtype, like.device));
    }

    private static void RequireSignals(Tensor signals) => Require(
        signals.dtype is ScalarType.Float32 or ScalarType.Float64 && signals.dim() > 0 && signals.numel() > 0,
        $"Signals must be float32 or float64 and hold samples; got {signals.dtype} [{string.Join(", ", signals.shape)}].");

    private static void RequireFrequency(double? frequencyHz, double rateHz) => Require(
        frequencyHz is null || (frequencyHz > 0 && frequencyHz < rateHz / 2 && double.IsFinite(rateHz)),
        $"A filter frequency of {frequencyHz} Hz must be above 0 and below half the rate of {rateHz} Hz.");

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new EegFoundationException(Invariant(message));
        }
    }
}
