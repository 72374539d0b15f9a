using System.Runtime.CompilerServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// Complex spectra, [batch, channels, frames, bins], to log(|part| + floor) of all real parts and then all imaginary ones:
/// [batch, 2 · channels, bins, frames].
/// </summary>
internal static unsafe class LogSpectra
{
    public static Tensor Of(Tensor spectra, double floor) =>
        TunedKernels.AreOn
        && TorchThreads.IsAvailable
        && view_as_real(spectra) is { requires_grad: false } parts
        && parts.FitsFloatSpan()
            ? Gathered(parts.contiguous(), (float)floor).log_()
            : Plain(spectra, floor);

    public static Tensor Plain(Tensor spectra, double floor)
    {
        var binsFirst = spectra.transpose(2, 3);
        return (cat([binsFirst.real, binsFirst.imag], 1).abs() + floor).log();
    }

    // One pass, straight into the layout of the convolutions, where libtorch takes four.
    private static Tensor Gathered(Tensor parts, float floor)
    {
        var (channels, frames, bins) = ((int)parts.shape[1], (int)parts.shape[2], (int)parts.shape[3]);
        var result = FloatMemory.EmptyFiltersLast([parts.shape[0], 2 * channels, bins, frames]);
        float* from = FloatMemory.Of(parts), to = FloatMemory.FiltersLast(result);
        var size = 2L * channels * frames * bins;
        TorchThreads.Share((int)parts.shape[0], sample =>
            Gather(from + (sample * size), to + (sample * size), channels, frames, bins, floor));
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(float* from, float* to, int channels, int frames, int bins, float floor)
    {
        for (var channel = 0; channel < channels; channel++)
        {
            for (var frame = 0; frame < frames; frame++)
            {
                var target = to + (2 * channels * frame) + channel;
                for (var bin = 0; bin < bins; bin++, from += 2, target += 2 * channels * frames)
                {
                    (target[0], target[channels]) = (Math.Abs(from[0]) + floor, Math.Abs(from[1]) + floor);
                }
            }
        }
    }
}
