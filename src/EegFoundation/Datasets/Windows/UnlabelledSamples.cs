using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>Windows from anywhere in the usable signal, scored or not. Recordings are drawn by their length.</summary>
internal sealed class UnlabelledSamples : SampleSource
{
    private readonly PreparedRecording[] recordings;
    private readonly double[] cumulativeWeights;
    private readonly WindowPlacement placement;

    public UnlabelledSamples(Store store, IEnumerable<string> subjects, WindowRequest request, IReadOnlyList<string>? montage)
        : base(store.Recordings[0].Samples(request.WindowS), new ChannelChoice(montage, request.ChannelsPerSample))
    {
        placement = request.Placement;
        var weighted = store
            .Of(subjects)
            .Select(recording => (Recording: recording, Weight: placement.Weight(recording, WindowSamples)))
            .Where(entry => entry.Weight > 0)
            .ToList();
        if (weighted.Count == 0)
        {
            throw new EegFoundationException(
                $"{store.Source}: no recording of the subjects to pretrain on has {placement.Need(request.WindowS)}, which the task needs."
            );
        }

        double total = 0;
        recordings = [.. weighted.Select(entry => entry.Recording)];
        cumulativeWeights = [.. weighted.Select(entry => total += entry.Weight)];
    }

    public override Sample Draw(RandomSource seed, long number)
    {
        var random = seed.Derive(number);
        var found = Array.BinarySearch(cumulativeWeights, random.Uniform(0, cumulativeWeights[^1]));
        var recording = recordings[found < 0 ? ~found : found];
        var (firsts, target) = placement.Draw(recording, WindowSamples, random);
        return new Sample(recording, Channels.Draw(recording, random), firsts, [target]);
    }
}
