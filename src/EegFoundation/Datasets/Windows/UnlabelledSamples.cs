using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Windows from anywhere in the usable signal, scored or not. Recordings are drawn by their length, within their data set's
/// weight.
/// </summary>
internal sealed class UnlabelledSamples : SampleSource
{
    private readonly PreparedRecording[] recordings;
    private readonly double[] cumulativeWeights;
    private readonly WindowRequest request;

    private UnlabelledSamples(
        List<(PreparedRecording Recording, double Weight)> weighted,
        int samples,
        WindowRequest request,
        IReadOnlyList<string>? montage)
        : base(samples, new ChannelChoice(montage, request.ChannelsPerSample))
    {
        double total = 0;
        this.request = request;
        recordings = [.. weighted.Select(entry => entry.Recording)];
        cumulativeWeights = [.. weighted.Select(entry => total += entry.Weight)];
    }

    /// <summary>Those that can give a sample.</summary>
    public IReadOnlyList<PreparedRecording> Recordings => recordings;

    /// <summary>The subjects' samples, or null if none of their recordings can give one.</summary>
    public static UnlabelledSamples? TryCreate(
        Store store,
        IEnumerable<string> subjects,
        WindowRequest request,
        IReadOnlyList<string>? montage,
        Func<PreparedRecording, bool>? wanted = null)
    {
        var samples = store.Recordings[0].Samples(request.WindowS);
        var weighted = store
            .Of(subjects)
            .Where(recording => wanted?.Invoke(recording) ?? true)
            .Select(recording => (Recording: recording, Weight: (double)request.Placement.Weight(recording, samples)))
            .Where(entry => entry.Weight > 0)
            .ToList();
        if (store.Weights.Count > 0)
        {
            var totals = weighted
                .AggregateBy(entry => entry.Recording.Entry.Dataset, 0.0, (sum, entry) => sum + entry.Weight)
                .ToDictionary();
            weighted =
            [
                .. weighted
                    .Select(entry =>
                        (
                            entry.Recording,
                            Weight: entry.Weight
                                / totals[entry.Recording.Entry.Dataset]
                                * store.Weights.GetValueOrDefault(entry.Recording.Entry.Dataset, 1)))
                    .Where(entry => entry.Weight > 0),
            ];
        }
        return weighted.Count > 0 ? new UnlabelledSamples(weighted, samples, request, montage) : null;
    }

    public override Sample Draw(RandomSource seed, long number)
    {
        var random = seed.Derive(number);
        return DrawFrom(DrawRecording(random), random);
    }

    /// <summary>The same samples with each group from one recording; for null, as they are.</summary>
    public SampleSource InGroups(BatchGroups? groups) => groups is null ? this : new GroupedSamples(this, groups);

    public PreparedRecording DrawRecording(RandomSource random)
    {
        var drawn = random.Uniform(0, cumulativeWeights[^1]);
        return recordings[cumulativeWeights.FirstAtLeast(drawn)];
    }

    public Sample DrawFrom(PreparedRecording recording, RandomSource random)
    {
        var (firsts, target) = request.Placement.Draw(recording, WindowSamples, random);
        var channels = Channels.Draw(recording, random);
        return new Sample(recording, channels, firsts, [target])
        {
            Reference = request.Recombine && channels is [var only] ? Recombination.Draw(recording, only, random) : [],
        };
    }
}
