using EegFoundation.Datasets.Discovery;
using EegFoundation.Preprocessing;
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
    private readonly EntryPreparer preparer = new(folder, options, preprocessing, context);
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
        if (HoldsNoneOf(sources))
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

    private bool HoldsNoneOf(IReadOnlyList<RecordingSource> sources)
    {
        var ids = sources.Select(source => source.Id).ToHashSet();
        return Store.Exists(folder) && !StoreIndex.Read(folder).Recordings.Any(entry => ids.Contains(entry.Id));
    }

    // Faults and warnings are met again, and reported, when the first process collects what is finished.
    private void PrepareShare(IReadOnlyList<RecordingSource> sources)
    {
        var own = sources.Where((_, place) => place % context.Communicator.Size == context.Communicator.Rank).ToList();
        var meter = new ProgressMeter(context, "prepare (this rank's share)", own.Count);
        AddAll(own, warn: _ => { }, afterEach: done => meter.Report(done));
        entries.Clear();
        leftOut.Clear();
        failures.Clear();
    }

    private StoreIndex Collect(string data, FilePlan plan, StoreFolder claim, RepeatedWarnings warnings)
    {
        var sources = plan.Sources;
        var meter = new ProgressMeter(context, "prepare", sources.Count);
        var warned = 0;
        void ReportProgress(int done)
        {
            // Failures wait for a first success: if every file fails, one error says more than a list of warnings.
            if (entries.Count == 0)
            {
                return;
            }

            foreach (var reason in leftOut.Skip(warned))
            {
                context.Warn($"left out: {reason}");
            }

            warned = leftOut.Count;
            meter.Report(done);
        }

        AddAll(sources, warnings.Warn, ReportProgress);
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
    private List<RecordingEntry> WithoutDuplicates()
    {
        static bool HasLabels(RecordingEntry entry) => entry.AnnotationTexts.Count > 0 || entry.Label is not null;
        var kept = new List<RecordingEntry>();
        foreach (var copies in entries.GroupBy(entry => entry.ContentHash))
        {
            var original = copies.FirstOrDefault(HasLabels) ?? copies.First();
            kept.Add(original);
            foreach (var copy in copies.Where(entry => entry.Id != original.Id))
            {
                var reason = $"{copy.Id}: is a duplicate: it has the same samples as {original.Id}.";
                LeaveOut(copy.Id, FileUse.Duplicate, reason);
                context.Warn($"left out: {reason}");
            }
        }

        return kept;
    }

    private void LeaveOut(string id, FileUse use, string reason, Exception? cause = null)
    {
        if (options.Strict)
        {
            throw cause is null ? new EegFoundationException(reason) : new EegFoundationException(reason, cause);
        }

        leftOut.Add(reason);
        failures[id] = (use, reason);
    }

    private void WaitUntilSaved() => saving.GetAwaiter().GetResult();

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
            WaitUntilSaved();
        }
    }

    private void Add(RecordingSource source, Action<string> warn)
    {
        EntryPreparer.Prepared prepared;
        try
        {
            prepared = preparer.FindOrPrepare(source);
        }
        catch (Exception error) when (error is EegFoundationException or IOException or UnauthorizedAccessException)
        {
            var reason = error is EegFoundationException ? error.Message : $"{source.Path}: cannot be read: {error.Message}";
            LeaveOut(source.Id, FileUse.Unusable, reason, error);
            return;
        }

        // Outside the try: a full disk is no fault of this recording, and stops the run.
        WaitUntilSaved();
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
        foreach (var warning in prepared.Entry.Warnings.Where(warning => !NumericLabels.Answers(warning, options.Labels)))
        {
            warn(warning);
        }
    }
}
