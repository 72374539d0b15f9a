using static TorchSharp.torch;

namespace EegFoundation.Onnx.Graphs;

/// <summary>The STFT, and the code that tells a frame its place.</summary>
internal static class Frames
{
    /// <summary>
    /// [batch, channels, samples] to [batch, channels, frames, bins], with a periodic Hamming window or none. It is a strided
    /// convolution with sines and cosines, since few runtimes have ONNX's own STFT.
    /// </summary>
    public static Value Magnitudes(this Value windows, int frameSamples, int hopSamples, bool taper)
    {
        var bins = (frameSamples / 2) + 1;
        var angles = arange(bins, float64).outer(arange(frameSamples, float64)) * (Math.Tau / frameSamples);
        var window = taper ? hamming_window(frameSamples, periodic: true, dtype: float64) : ones(frameSamples, float64);
        var waves = (cat([angles.cos(), angles.sin()]) * window).view(2 * bins, 1, 1, frameSamples);

        var parts = windows.Unsqueeze(1).Convolve(waves, null, [1, hopSamples], [0, 0, 0, 0]);
        var squares = parts * parts;
        return (squares.Slice(1, 0, bins) + squares.Slice(1, bins)).Apply("Sqrt").Permute(0, 2, 3, 1);
    }

    /// <summary>[count, width], with sines in the even columns and cosines in the odd ones.</summary>
    public static Value PositionCodes(Value count, int width)
    {
        var rates = (arange(0, width, 2, float32) * (-Math.Log(10000) / width)).exp();
        var angles = count.Range().ToFloat().Reshape(-1, 1, 1) * count.Graph.Constant(rates.unsqueeze(1));
        return Value.Join(2, angles.Apply("Sin"), angles.Apply("Cos")).Reshape(0, -1).Slice(1, 0, width);
    }
}
