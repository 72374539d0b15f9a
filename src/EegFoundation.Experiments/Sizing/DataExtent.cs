using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Sizing;

/// <summary>How much signal there is, from headers alone.</summary>
/// <param name="Montage">The channels that all recordings share.</param>
/// <param name="Seconds">The recordings' length.</param>
/// <param name="ChannelSeconds">The same, counted for each channel.</param>
internal sealed record DataExtent(IReadOnlyList<string> Montage, double Seconds, double ChannelSeconds)
{
    public static DataExtent Of(string data, DataOptions options, RunContext context)
    {
        var recordings = Store.Exists(data)
            ?
            [
                .. Store
                    .Open(data, null, context)
                    .Recordings.Select(recording =>
                        (Names: recording.ChannelNames.ToList(), Seconds: recording.Entry.SampleCount / recording.RateHz)),
            ]
            : RecordingFinder
                .Find(data, context.Warn, options)
                .SelectMany(source => Peek(source, source.Adjust(options), context))
                .ToList();
        return recordings.Count == 0
            ? throw new EegFoundationException($"{data}: none of its recordings can be used.")
            : new DataExtent(
                [.. recordings.Select(recording => recording.Names.AsEnumerable()).Aggregate(Enumerable.Intersect)],
                recordings.Sum(recording => recording.Seconds),
                recordings.Sum(recording => recording.Seconds * recording.Names.Count));
    }

    private static IEnumerable<(List<string> Names, double Seconds)> Peek(
        RecordingSource source,
        DataOptions options,
        RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        try
        {
            using var file = RecordingIntake.Open(source.Path, options);
            var recording = BidsChannels.Describe(file, options, _ => { });
            return
            [
                (
                    [.. ChannelSelector.Select(recording, options.Channels, _ => { }).Select(pick => pick.Label)],
                    recording.Segments.Sum(segment => segment.DurationS)),
            ];
        }
        catch (EegFoundationException error) when (!options.Strict)
        {
            context.Warn($"left out: {error.Message}");
            return [];
        }
    }
}
