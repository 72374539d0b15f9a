using System.IO.Hashing;
using System.Runtime.InteropServices;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Storage;

/// <summary>Reads and preprocesses one recording for a store, unless the store has it from the same files and settings.</summary>
internal sealed class EntryPreparer(string folder, DataOptions options, PreprocessingOptions preprocessing, RunContext context)
{
    private readonly BidsSidecars sidecars = new();

    public Prepared FindOrPrepare(RecordingSource source)
    {
        var reading = source.Adjust(options);
        var key = KeyOf(source, reading);
        var files = new StoreFiles(folder, key);
        if (files.FindFinished() is { } finished)
        {
            return new Prepared(finished, Save: null);
        }

        using var recording = RecordingIntake.Open(source.Path, reading);
        var labelWarnings = new List<string>();
        var annotations = LabelLoader.Load(source, recording, reading.LabelFiles, labelWarnings.Add);
        var signal = RecordingIntake.Prepare(recording, reading, preprocessing, context);
        var entry = RecordingEntry.Describe(signal, annotations) with
        {
            Key = key,
            ContentHash = Hash(signal.Samples),
            FileHash = SignalFileHash.Of(source.Path),
            Warnings = [.. signal.Warnings, .. labelWarnings],
        };
        if (options.TrimWakeMinutes is { } minutes)
        {
            entry = WakeTrimming.Apply(entry, annotations, minutes, signal.RateHz);
        }

        return new Prepared(entry, Save: () => files.Write(entry, signal.Samples, annotations));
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

    private string KeyOf(RecordingSource source, DataOptions reading)
    {
        List<string> paths = [.. RecordingFormats.Files(source.Path), .. source.LabelPaths];
        if (sidecars.Of(source.Path, "channels") is { } channelTable)
        {
            paths.Add(channelTable);
        }

        // With the version in the key, what an earlier release read is read again.
        var settings = StoreIndex.Settings(reading, preprocessing).ToJsonString();
        return SourceKey.Compute(paths, $"{StoreIndex.CurrentVersion} {settings}");
    }

    /// <summary>An entry, and what starts to write it to the store; null if it is there already.</summary>
    public sealed record Prepared(RecordingEntry Entry, Func<Task>? Save);
}
