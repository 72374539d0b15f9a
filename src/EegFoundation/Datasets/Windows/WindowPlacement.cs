using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>Places the <paramref name="Count"/> windows of one sample in a recording.</summary>
internal abstract record WindowPlacement(int Count)
{
    /// <summary>What a recording must offer, for the message when none does.</summary>
    public abstract string Need(double windowS);

    /// <summary>How often the recording is drawn: about its count of windows, and 0 if it cannot give a sample.</summary>
    public abstract long Weight(PreparedRecording recording, int samples);

    /// <summary>The first stored sample of each window, and the target that goes with them.</summary>
    public abstract (long[] Firsts, long Target) Draw(PreparedRecording recording, int samples, RandomSource random);
}
