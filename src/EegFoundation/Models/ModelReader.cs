using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Npy;
using EegFoundation.Runtime;

namespace EegFoundation.Models;

/// <summary>Reads a raw recording as the store did for the data that a model, or its classifier, learned from.</summary>
/// <param name="Data">That store's settings.</param>
/// <param name="Preprocessing">The model's.</param>
/// <param name="Montage">The channels that the encoder needs; null if it takes any.</param>
internal sealed record ModelReader(DataOptions Data, PreprocessingOptions Preprocessing, IReadOnlyList<string>? Montage)
{
    /// <summary>The sets of channels that it learned from; empty where they are not known.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Learned { get; init; } = Data.Channels.Count > 0 ? [Data.Channels] : [];

    private bool NamesAreFromConfig => Montage is null && Learned is [var only] && ReferenceEquals(only, Data.Channels);

    /// <summary>Whether a recording without usable signal is an error, as it is unless it is a piece of a stream.</summary>
    public bool NeedsSignal { get; init; } = true;

    /// <summary>Opens a file, and gives the options that are left to apply to it.</summary>
    public (Recording Recording, ReadingOptions Options) Open(string path, ReadingOptions options, RunContext context)
    {
        Options.Validate(options, "");
        if (RecordingFormats.Of(path) == RecordingFormats.Format.Npy)
        {
            return OpenArray(path, options);
        }

        if (options.RateHz is not null)
        {
            context.Warn($"{path}: states its own rate, so {SettingNames.Rate} is not used.");
        }

        return (Recording.Open(path), options);
    }

    public PreparedRecording Prepare(Recording recording, ReadingOptions options, RunContext context)
    {
        var isChosen = options.Channels.Count > 0;
        var reading = options.Over(Data) with { Channels = isChosen ? options.Channels : OwnChannelsIn(recording) };
        var signal = RecordingIntake.Prepare(
            recording,
            Options.Validate(reading, "data"),
            Preprocessing,
            context,
            keepsBad: isChosen || Data.Channels.Count > 0,
            NeedsSignal);
        signal.Warnings.ToList().ForEach(context.Warn);
        if (Montage is null)
        {
            WarnOfOtherChannels(recording.Path, signal.Channels, context);
        }
        else if (isChosen && signal.Channels.Count == Montage.Count && !AreThese(signal.Channels, Montage))
        {
            context.Warn($"{recording.Path}: {Names(signal.Channels)} stand in for the model's {string.Join(", ", Montage)}.");
            signal = signal with
            {
                Channels = [.. signal.Channels.Zip(Montage, (channel, name) => channel with { Label = name, Alias = null })],
            };
        }

        var prepared = PreparedRecording.InMemory(recording.Path, signal, recording.Annotations) with
        {
            ScalesWindows = Preprocessing.ScalesWindows,
        };
        if (Montage?.Where(prepared.IsDead).ToList() is { Count: > 0 } dead)
        {
            context.Warn($"{recording.Path}: the model gets zeros in place of {string.Join(", ", dead)}; doubt its results.");
        }

        return prepared;
    }

    private (Recording, ReadingOptions) OpenArray(string path, ReadingOptions options)
    {
        // Of an array like those of the run, the channels may also choose a few rows.
        var known = Data.Arrays.ChannelNames;
        var namesRows =
            options.Channels.Count > 0 && (NpyReader.Fits(path, options.Channels.Count) || !NpyReader.Fits(path, known.Count));
        var rows = namesRows ? options.Channels : known;
        if ((options.RateHz ?? Data.Arrays.RateHz) is not { } rateHz || rows.Count == 0)
        {
            throw new EegFoundationException(
                $"{path}: a NumPy array has no rate or channel names; give its rate with {SettingNames.Rate}, "
                    + $"and name its rows with {SettingNames.Channels}.");
        }

        // A unit that corrected the headers of the run's files says nothing of an array.
        options = Data.Arrays.RateHz is null ? options with { Unit = options.Unit ?? "uV" } : options;
        var recording = Recording.FromNpy(path, rateHz, rows);
        var findsOwn = Montage is null
            ? OwnChannelsIn(recording).Count > 0 || EegChannels.Doubts(recording.Channels).Contains(null)
            : Montage.All(name => ChannelSelector.CanFind(recording, name));
        return (recording, namesRows && findsOwn ? options with { Channels = [] } : options);
    }

    // Empty, which means every EEG channel, if the model takes any and the file has none of its own.
    private IReadOnlyList<string> OwnChannelsIn(Recording file)
    {
        var recording = BidsChannels.Describe(file, Data, _ => { });
        List<string> Found(IReadOnlyList<string> names) => [.. names.Where(name => ChannelSelector.CanFind(recording, name))];
        if (Montage is not null)
        {
            return Montage.Except(Found(Montage)).ToList() is { Count: > 0 } missing
                ? throw new EegFoundationException(
                    $"{file.Path}: has no channel {string.Join(", ", missing.Select(name => $"'{name}'"))}, "
                        + $"which the model needs; {SettingNames.Channels} can name {Montage.Count} "
                        + $"that stand in for {string.Join(", ", Montage)}. "
                        + $"It has {string.Join(", ", file.Channels.Select(channel => $"'{channel.Label}'"))}.")
                : Montage;
        }

        // Where each channel gets its own labels, none is passed over for being new.
        if (Learned.Count == 0 || (Data.Labels.Kind == LabelKind.Channels && Data.Channels.Count == 0))
        {
            return [];
        }

        return Learned
            .Select(names => (Found: Found(names), Wanted: names.Count))
            .MaxBy(set => (set.Found.Count == set.Wanted, set.Found.Count))
            .Found;
    }

    private void WarnOfOtherChannels(string path, IReadOnlyList<PreparedChannel> read, RunContext context)
    {
        if (Learned.Count == 0 || Learned.Any(names => AreThese(read, names)))
        {
            return;
        }

        var nearest = Learned.MaxBy(names => names.Count(name => Has(read, name)))!;
        context.Warn(
            $"{path}: is read from {Names(read)}, but the model was trained on {string.Join(", ", nearest)}; "
                + $"doubt its results. {SettingNames.Channels} chooses the channels.");
    }

    private bool AreThese(IReadOnlyList<PreparedChannel> read, IReadOnlyList<string> names) =>
        read.Count == names.Count && names.All(name => Has(read, name));

    // A config may ask for an electrode under whatever reference it has; names from a store are exact.
    private bool Has(IReadOnlyList<PreparedChannel> read, string name) =>
        read.Any(channel => channel.IsNamed(name) || (NamesAreFromConfig && IsElectrodeOf(channel, name)));

    private static bool IsElectrodeOf(PreparedChannel channel, string name) =>
        ChannelName.Parse(name) is { Reference: null } wanted && ChannelName.Parse(channel.Label)?.Electrode == wanted.Electrode;

    private static string Names(IReadOnlyList<PreparedChannel> channels) =>
        string.Join(", ", channels.Select(channel => channel.Label));
}
