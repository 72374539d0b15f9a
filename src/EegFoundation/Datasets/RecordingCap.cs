using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary><see cref="SplitOptions.PretrainRecordings"/>, with the seed that draws them.</summary>
internal sealed record RecordingCap(int Count, int Seed)
{
    /// <summary>The recordings to keep; null if that is all of them.</summary>
    public IReadOnlySet<PreparedRecording>? Draw(IReadOnlyList<PreparedRecording> usable, Action<string> warn)
    {
        if (Count > usable.Count)
        {
            warn($"split.pretrain_recordings is {Count}, but there are only {usable.Count} to pretrain on; all are used.");
        }

        // A recording's lot depends on its name alone, so the draws are nested, and a fold changes them as little as it can.
        var lots = new RandomSource(Seed).Derive("pretrain recordings");
        return Count < usable.Count
            ? usable.OrderBy(recording => lots.Derive(recording.Id).NextInt64()).Take(Count).ToHashSet()
            : null;
    }
}
