using EegFoundation.Encoders;

namespace EegFoundation.Training.Monitors;

/// <summary>A further figure to measure whenever the built-in monitors run.</summary>
public abstract class EncoderMonitor
{
    /// <summary>Its column in <c>metrics.csv</c> and its tag in TensorBoard.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Measures the encoder, which is in evaluation mode. It runs in a dispose scope, without gradients. NaN leaves the cell
    /// empty.
    /// </summary>
    public abstract double Measure(Encoder encoder);
}
