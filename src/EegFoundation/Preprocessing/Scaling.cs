namespace EegFoundation.Preprocessing;

/// <summary>How each channel of a recording is scaled. Statistics come from its usable samples only.</summary>
public enum Scaling
{
    /// <summary>To median 0 and interquartile range 1.</summary>
    Robust,

    /// <summary>To mean 0 and standard deviation 1.</summary>
    ZScore,

    /// <summary>Not at all: values are in µV, or in the file's unit if that is no voltage.</summary>
    None,

    /// <summary>To units of 100 µV, without centring or clipping, as CBraMod and LaBraM take it.</summary>
    HundredMicrovolts,

    /// <summary>
    /// Each window by the 95th percentile of its own absolute values, without centring or clipping, as BIOT takes it.
    /// </summary>
    WindowPercentile,
}
