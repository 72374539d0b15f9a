namespace EegFoundation.Onnx;

/// <summary>One preprocessed window, as the input <c>windows</c> takes it.</summary>
public sealed class OnnxWindow
{
    internal OnnxWindow(double onsetS, float[] samples, long[] shape) => (OnsetS, Samples, Shape) = (onsetS, samples, shape);

    /// <summary>Its start, in seconds from the recording's first sample.</summary>
    public double OnsetS { get; }

    /// <summary>The samples of each channel in turn.</summary>
    public float[] Samples { get; }

    /// <summary><c>[1, channels, samples]</c></summary>
    public long[] Shape { get; }
}
