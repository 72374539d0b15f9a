namespace EegFoundation.Training.Monitors;

/// <summary>The settings of a monitor of your own. A subclass is found by name in <c>monitors.custom</c>.</summary>
public abstract record EncoderMonitorOptions
{
    internal EncoderMonitor Build() => Create();

    /// <summary>Calls the monitor's constructor, once for each start of a run.</summary>
    protected abstract EncoderMonitor Create();
}
