using System.IO.Hashing;
using System.Runtime.InteropServices;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Storage;

/// <summary>Fills a store, one recording at a time, so that a run that is killed loses at most the one in hand.</summary>
internal sealed class StoreBuilder(string folder, DataOptions options, PreprocessingOptions preprocessing, RunContext context)
{
    private readonly string settings = StoreIndex.Settings(options, preprocessing).ToJsonString();
    private readonly List<RecordingEntry> entries = [];
    private readonly List<string> leftOut = [];

    public static StoreIndex Build(
        string data,
        string folder,
        DataOptions options,
        PreprocessingOptions preprocessing,
        RunContext context) => new StoreBuilder(folder, options, preprocessing, context).Build(data);

    private StoreIndex Build(string data)
    {
        var sources = RecordingFinder.Find(data, context.Warn);
        using var claim = StoreFolder.Claim(folder, data);
        var meter = new ProgressMeter(context, "prepare", sources.Count);
        var warned = 0;
        foreach (var (done, source) in sources.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Add(source);
            if (entries.Count > 0)
            {
                // Failures wait for a first success: if every file fails, one error says more than a list of warnings.
                leftOut.Skip(warned).ToList().ForEach(reason => context.Warn($"left out: {reason}"));
                warned = leftOut.Count;
                meter.Report(done + 1);
            }
        }

        if (entries.Count == 0)
        {
            throw new EegFoundationException(
                leftOut.Count == 1
                    ? leftOut[0]
                    : $"{data}: none of its {sources.Count} recordings can be used. The first: {leftOut[0]}");
        }

        var index = new StoreIndex(StoreIndex.CurrentVersion, options, preprocessing, leftOut, entries);
        index.Write(folder);
        claim.RemoveAllBut(entries.Select(entry => entry.Key));
        return index;
    }

    private void Add(RecordingSource source)
    {
        Prepared prepared;
        try
        {
            prepared = FindOrPrepare(source);
        }
        catch (Exception error) when (error is EegFoundationException or IOException or UnauthorizedAccessException)
        {
            var reason = error is EegFoundationException ? error.Message : $"{source.Path}: cannot be read: {error.Message}";
            leftOut.Add(options.Strict ? throw new EegFoundationException(reason, error) : reason);
            return;
        }

        // Outside the try: a full disk is no fault of this recording, and stops the run.
        prepared.Save?.Invoke();
        entries.Add(prepared.Entry with { Id = source.Id, Subject = source.Subject });
        foreach (var warning in prepared.Entry.Warnings)
        {
            context.Warn(warning);
        }
    }

    private Prepared FindOrPrepare(RecordingSource source)
    {
        var key = SourceKey.Compute([source.Path, .. source.LabelPaths], settings);
        var files = new StoreFiles(folder, key);
        if (files.FindFinished() is { } finished)
        {
            return new Prepared(finished, null);
        }

        using var recording = Recording.Open(source.Path);
        var warnings = recording.Warnings.Select(warning => $"{source.Path}: {warning}").ToList();
        var annotations = LabelLoader.Load(source, recording, warnings.Add);
        var channels = ChannelSelector.Select(recording, options.Channels);
        var signal = RecordingPreprocessor.Prepare(recording, channels, preprocessing, context.Threads, context.Cancellation);
        if (signal.Usable.Count == 0)
        {
            throw new EegFoundationException(
                $"{source.Path}: all of its signal is flat or out of range (preprocessing.reject_flat_s, preprocessing.reject_above_uv)."
            );
        }

        var entry = RecordingEntry.Describe(signal, annotations) with
        {
            Key = key,
            ContentHash = Hash(signal.Samples),
            Warnings = [.. warnings, .. signal.Warnings],
        };
        entry = options.TrimWakeMinutes is { } minutes ? WakeTrimming.Apply(entry, annotations, minutes, signal.RateHz) : entry;
        return new Prepared(entry, () => files.Write(entry, signal.Samples, annotations));
    }

    private static string Hash(IReadOnlyList<float[]> samples)
    {
        var hash = new XxHash128();
        foreach (var channel in samples)
        {
            hash.Append(MemoryMarshal.AsBytes(channel.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private sealed record Prepared(RecordingEntry Entry, Action? Save);
}
