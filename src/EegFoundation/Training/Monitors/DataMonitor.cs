using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.Training.Monitors;

/// <summary>A monitor that is given the run's windows.</summary>
public abstract class DataMonitor : EncoderMonitor
{
    /// <summary>
    /// Measures the encoder, which is in evaluation mode. It runs in a dispose scope, without gradients. NaN leaves the cell
    /// empty.
    /// </summary>
    public abstract double Measure(Encoder encoder, MonitorData data);

    /// <summary>Throws, since this monitor needs data.</summary>
    public sealed override double Measure(Encoder encoder) =>
        throw new EegFoundationException($"The monitor '{Name}' needs data; call Measure(encoder, data).");
}
