using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Unlabelled samples whose recording is drawn once for each group. A sample still depends on its number alone, so micro-batches,
/// ranks and a resumed run all see the same groups.
/// </summary>
internal sealed class GroupedSamples(UnlabelledSamples source, BatchGroups groups)
    : SampleSource(source.WindowSamples, source.Channels)
{
    public override BatchGroups Groups => groups;

    public override Sample Draw(RandomSource seed, long number)
    {
        var recording = source.DrawRecording(seed.Derive("groups").Derive(groups.GroupOf(number)));
        return source.DrawFrom(recording, seed.Derive(number));
    }
}
