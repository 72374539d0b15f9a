using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// A store's windows for a loop of your own; <see cref="WindowSet"/> says who disposes their tensors. None crosses a gap or holds
/// rejected signal. A montage names the channels of a sample; leave it out for an encoder that takes one channel.
/// </summary>
public static class StoreWindows
{
    /// <summary>The subjects' scored windows, with the index of their class in the store's labels.</summary>
    public static WindowSet LabelledWindows(this Store store, IEnumerable<string> subjects, IReadOnlyList<string>? montage = null)
    {
        if (montage is not null && store.Labels.Kind == LabelKind.Channels)
        {
            throw new EegFoundationException($"{store.Source}: its labels belong to single channels, so give no montage.");
        }

        var windows = Recordings(store, subjects, montage).SelectMany(recording => Labelling.Scored(recording, store.Labels));
        var set = new WindowSet(windows, Samples(store, store.Labels.WindowS), montage)
        {
            Classes = store.Labels.ClassNames,
            IsNumeric = store.Labels.Numeric,
        };
        return set.Count > 0 ? set : throw new EegFoundationException($"{store.Source}: these subjects have no labelled window.");
    }

    /// <summary>The subjects' signal, scored or not, cut into windows of <paramref name="windowS"/> from its start.</summary>
    public static WindowSet UnlabelledWindows(
        this Store store,
        IEnumerable<string> subjects,
        double windowS,
        IReadOnlyList<string>? montage = null)
    {
        var samples = Samples(store, windowS);
        var windows = Recordings(store, subjects, montage)
            .SelectMany(recording => WindowGrid.Tile(recording, windowS, 0).Usable)
            .Select(window => new LabelledWindow(window, LabelledWindow.Unscored));
        var set = new WindowSet(windows, samples, montage);
        return set.Count > 0
            ? set
            : throw new EegFoundationException(Invariant($"{store.Source}: these subjects have no window of {windowS} s."));
    }

    /// <summary>
    /// Endless batches, drawn from anywhere in the subjects' signal as pretraining draws them; <c>Take</c> as many as you have
    /// steps. <paramref name="request"/> may ask for pairs, triples or sequences, as a task's <c>Windows</c> does.
    /// </summary>
    public static IEnumerable<Batch> RandomBatches(
        this Store store,
        IEnumerable<string> subjects,
        WindowRequest request,
        int batchSize,
        int seed = 0,
        IReadOnlyList<string>? montage = null,
        Device? device = null)
    {
        var samples = Samples(store, request.WindowS);
        var known = Recordings(store, subjects, montage).Select(recording => recording.Subject);
        var source = UnlabelledSamples.TryCreate(store, known, request, montage)
            ?? throw new EegFoundationException(
                $"{store.Source}: no recording of these subjects has {request.Placement.Need(request.WindowS)}.");
        var random = new RandomSource(seed);
        IEnumerable<Sample> Draw()
        {
            for (var number = 0L; ; number++)
            {
                yield return source.Draw(random.Derive("samples"), number);
            }
        }

        return ScopedBatches.Read(Draw(), batchSize, samples, montage, random, device);
    }

    private static int Samples(Store store, double windowS) =>
        double.IsFinite(windowS) && store.Recordings[0].Samples(windowS) is >= 1 and var samples
            ? samples
            : throw new EegFoundationException(Invariant($"A window of {windowS} s holds no sample."));

    // A misspelt subject or channel fails here, and not in the middle of an epoch.
    private static IReadOnlyList<PreparedRecording> Recordings(
        Store store,
        IEnumerable<string> subjects,
        IReadOnlyList<string>? montage)
    {
        var wanted = subjects.ToList();
        if (wanted.Except(store.Subjects).FirstOrDefault() is { } unknown)
        {
            throw new EegFoundationException($"{store.Source}: has no subject '{unknown}'.");
        }

        if (montage is [])
        {
            throw new EegFoundationException("A montage needs at least one channel; leave it out to get single channels.");
        }

        var recordings = store.Of(wanted);
        foreach (var recording in recordings)
        {
            _ = recording.FindChannels(montage);
        }

        return recordings;
    }
}
