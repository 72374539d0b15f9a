using EegFoundation.Datasets.Discovery;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Datasets;

/// <summary>
/// From a file to preprocessed channels, in the same way for a store and for a model that is applied to a raw file.
/// </summary>
internal static class RecordingIntake
{
    // The interquartile range of scalp EEG is some tens of microvolts; a wrong unit moves it by a factor of 1,000.
    private const double LeastSpreadUv = 0.2,
        MostSpreadUv = 2000;

    public static Recording Open(string path, DataOptions options) =>
        options.Arrays.RateHz is { } rateHz && RecordingFormats.Of(path) == RecordingFormats.Format.Npy
            ? Recording.FromNpy(path, rateHz, options.Arrays.ChannelNames)
            : Recording.Open(path);

    /// <summary>Without <paramref name="keepsBad"/>, a channel that is marked as bad is left out even if it is named.</summary>
    public static PreparedSignal Prepare(
        Recording file,
        DataOptions options,
        PreprocessingOptions preprocessing,
        RunContext context,
        bool keepsBad = true,
        bool needsSignal = true)
    {
        RecordingChecks.Run(file);
        if (file.Segments.Count == 0)
        {
            throw new EegFoundationException($"{file.Path}: holds no samples.");
        }

        var warnings = file.Remarks.Select(warning => $"{file.Path}: {warning}").ToList();

        // What the channels' table finds wrong may be why no signal is usable, so it goes into that error too.
        var suspects = new List<string>();
        var recording = BidsChannels.Describe(file, options, suspects.Add);
        warnings.AddRange(suspects);
        var channels = new ChannelPlan(recording, options, keepsBad, warnings.Add);
        using var picked = PickedChannels.View(recording, channels.Picks, options.UnitOf);
        var signal = channels.WithAliases(
            RecordingPreprocessor.Prepare(
                picked,
                [.. Enumerable.Range(0, channels.Picks.Count)],
                preprocessing,
                context.Threads,
                context.Cancellation));

        const string Remedy = "If the unit is wrong, set data.unit or data.channel_units";
        foreach (var unit in signal
                .Channels.Where(channel => channel.Unit is not ("uV" or VoltageUnit.None))
                .GroupBy(channel => channel.Unit, channel => channel.Label))
        {
            warnings.Add(
                $"{recording.Path}: the unit '{unit.Key}' of {string.Join(", ", unit)} is no voltage, "
                    + $"so limits in µV do not apply. {Remedy}; 'none' accepts it.");
        }
        if (signal.Usable.Count > 0
            && signal.Channels.Where(channel => channel is { Unit: "uV", Spread: < LeastSpreadUv or > MostSpreadUv }).ToList()
                is [var first, ..] odd)
        {
            warnings.Add(
                Invariant($"{recording.Path}: the amplitude of ")
                    + Invariant($"{string.Join(", ", odd.Select(channel => channel.Label))} is ")
                    + Invariant($"implausible (interquartile range {first.Spread:G2} µV). {Remedy}."));
        }
        return signal.Usable.Count > 0 || !needsSignal
            ? signal with
            {
                Warnings = [.. warnings, .. signal.Warnings],
            }
            : throw new EegFoundationException(
                $"{recording.Path}: all of its signal is flat, or has an implausible amplitude "
                    + $"(preprocessing.reject_flat_s, preprocessing.reject_above_uv). {Remedy}."
                    + string.Concat(suspects.Select(warning => $" {warning}")));
    }
}
