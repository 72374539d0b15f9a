using System.IO.Hashing;
using System.Runtime.InteropServices;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Storage;

/// <summary>
/// Fills a store, one recording at a time, while the disk takes the one before. A killed run loses at most those two.
/// </summary>
internal sealed class StoreBuilder(string folder, DataOptions options, PreprocessingOptions preprocessing, RunContext context)
{
    private readonly List<RecordingEntry> entries = [];
    private readonly List<string> leftOut = [];
    private readonly Dictionary<string, (FileUse Use, string Reason)> failures = [];
    private readonly BidsSidecars sidecars = new();
    private Task saving = Task.CompletedTask;

    public static StoreIndex Build(
        string data,
        string folder,
        DataOptions options,
        PreprocessingOptions preprocessing,
        RunContext context
    ) => new StoreBuilder(folder, options, preprocessing, context).Build(data);

    public static EegFoundationException OfOtherRecordings(string folder) =>
        new($"{folder}: is the store of other recordings, which would be lost; use another folder, or delete it.");

    private StoreIndex Build(string data)
    {
        using var warnings = new RepeatedWarnings(context.Warn, $"{StoreIndex.FileName} and {FilePlan.FileName} list them all");
        var plan = RecordingFinder.Plan(data, options, warnings.Warn);
        var sources = plan.Sources;
        NumericLabels.CheckFiles(sources, options);
        if (
            Store.Exists(folder)
            && !StoreIndex.Read(folder).Recordings.IntersectBy(sources.Select(source => source.Id), entry => entry.Id).Any())
        {
            throw OfOtherRecordings(folder);
        }

        var communicator = context.Communicator;
        using var claim = communicator.Writes ? StoreFolder.Claim(folder, data) : null;
        if (communicator.Size > 1)
        {
            communicator.WaitForAll();
            PrepareShare(sources);
            communicator.WaitForAll();
        }

        var index = claim is null ? null : Collect(data, plan, claim, warnings);
        communicator.WaitForAll();
        return index ?? StoreIndex.Read(folder);
    }

    // Faults and warnings are met again, and reported, when the first process collects what is finished.
    private void PrepareShare(IReadOnlyList<RecordingSource> sources)
    {
        var own = sources.Where((_, place) => place % context.Communicator.Size == context.Communicator.Rank).ToList();
        var meter = new ProgressMeter(context, "prepare (this rank's share)", own.Count);
        AddAll(own, _ => { }, done => meter.Report(done));
        entries.Clear();
        leftOut.Clear();
        failures.Clear();
    }

    private StoreIndex Collect(string data, FilePlan plan, StoreFolder claim, RepeatedWarnings warnings)
    {
        var sources = plan.Sources;
        var meter = new ProgressMeter(context, "prepare", sources.Count);
        var warned = 0;
        AddAll(sources, warnings.Warn, done =>
        {
            if (entries.Count > 0)
            {
                // Failures wait for a first success: if every file fails, one error says more than a list of warnings.
                leftOut.Skip(warned).ToList().ForEach(reason => context.Warn($"left out: {reason}"));
                warned = leftOut.Count;
                meter.Report(done);
            }
        });

        if (entries.Count == 0)
        {
            throw new EegFoundationException(
                leftOut.Count == 1
                    ? leftOut[0]
                    : $"{data}: none of its {sources.Count} recordings can be used. The first: {leftOut[0]}");
        }

        var kept = WithoutDuplicates();
        var outcome = plan.Without(failures);
        var index = new StoreIndex(StoreIndex.CurrentVersion, options, preprocessing, leftOut, kept)
        {
            FileCounts = outcome.Counts(),
        };
        outcome.Save(folder);
        index.Write(folder);
        claim.RemoveAllBut(entries.Select(entry => entry.Key));
        return index;
    }

    // A night under two names would count twice, and could be on both sides of a split.
    private List<RecordingEntry> WithoutDuplicates() =>
        [
            .. entries
                .GroupBy(entry => entry.ContentHash)
                .Select(copies =>
                {
                    var kept = copies.MaxBy(entry => entry.AnnotationTexts.Count > 0 || entry.Label is not null)!;
                    foreach (var copy in copies.Where(entry => entry.Id != kept.Id))
                    {
                        leftOut.Add($"{copy.Id}: is a duplicate: it has the same samples as {kept.Id}.");
                        failures[copy.Id] = (FileUse.Duplicate, leftOut[^1]);
                        context.Warn(
                            $"left out: {(options.Strict ? throw new EegFoundationException(leftOut[^1]) : leftOut[^1])}");
                    }
                    return kept;
                }),
        ];

    private void AddAll(IReadOnlyList<RecordingSource> sources, Action<string> warn, Action<int> afterEach)
    {
        try
        {
            foreach (var (place, source) in sources.Index())
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Add(source, warn);
                afterEach(place + 1);
            }
        }
        finally
        {
            saving.GetAwaiter().GetResult();
        }
    }

    private void Add(RecordingSource source, Action<string> warn)
    {
        Prepared prepared;
        try
        {
            prepared = FindOrPrepare(source, source.Adjust(options));
        }
        catch (Exception error) when (error is EegFoundationException or IOException or UnauthorizedAccessException)
        {
            var reason = error is EegFoundationException ? error.Message : $"{source.Path}: cannot be read: {error.Message}";
            leftOut.Add(options.Strict ? throw new EegFoundationException(reason, error) : reason);
            failures[source.Id] = (FileUse.Unusable, reason);
            return;
        }

        // Outside the try: a full disk is no fault of this recording, and stops the run.
        saving.GetAwaiter().GetResult();
        saving = prepared.Save?.Invoke() ?? Task.CompletedTask;
        entries.Add(
            prepared.Entry with
            {
                Id = source.Id,
                Subject = source.Subject,
                FormerSubject = source.FormerSubject,
                Dataset = source.Dataset,
                Part = source.Part,
                Label = source.Label,
                HasLabelFile = source.LabelPaths.Count > 0 || source.ClearedBy is not null,
            });
        prepared.Entry.Warnings.Where(warning => !NumericLabels.Answers(warning, options.Labels)).ToList().ForEach(warn);
    }

    private Prepared FindOrPrepare(RecordingSource source, DataOptions reading)
    {
        var paths = RecordingFormats
            .Files(source.Path)
            .Concat(source.LabelPaths)
            .Append(sidecars.Of(source.Path, "channels"))
            .OfType<string>();

        // With the version in the key, what an earlier release read is read again.
        var settings = StoreIndex.Settings(reading, preprocessing).ToJsonString();
        var key = SourceKey.Compute(paths, $"{StoreIndex.CurrentVersion} {settings}");
        var files = new StoreFiles(folder, key);
        if (files.FindFinished() is { } finished)
        {
            return new Prepared(finished, null);
        }

        using var recording = RecordingIntake.Open(source.Path, reading);
        var warnings = new List<string>();
        var annotations = LabelLoader.Load(source, recording, reading.LabelFiles, warnings.Add);
        var signal = RecordingIntake.Prepare(recording, reading, preprocessing, context);
        var entry = RecordingEntry.Describe(signal, annotations) with
        {
            Key = key,
            ContentHash = Hash(signal.Samples),
            Warnings = [.. signal.Warnings, .. warnings],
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

    private sealed record Prepared(RecordingEntry Entry, Func<Task>? Save);
}
