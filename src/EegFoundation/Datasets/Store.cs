using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Storage;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary>
/// A folder of preprocessed recordings, prepared once and read lazily. Only its index is held in memory, and no file stays open.
/// </summary>
public sealed class Store
{
    private readonly StoreIndex index;
    private readonly LabelOptions askedLabels;

    private Store(string folder, string source, StoreIndex index, DataOptions options)
    {
        (this.index, askedLabels) = (index, options.Labels);
        (Folder, Source, Labels, Weights) = (folder, source, options.Labels.Resolve(index.Recordings), options.Weights);
        if (Weights.Keys.Except(index.Recordings.Select(entry => entry.Dataset)).FirstOrDefault() is { } unknown)
        {
            throw new EegFoundationException(
                $"{source}: data.weights names the data set '{unknown}', "
                    + "which no recording belongs to (the manifest's column dataset).");
        }
        Recordings =
        [
            .. index.Recordings.Select(entry =>
                new StoreFiles(folder, entry.Key).Open(entry, Preprocessing.RateHz) with
                {
                    ScalesWindows = Preprocessing.ScalesWindows,
                }),
        ];
        Subjects = [.. Recordings.Select(recording => recording.Subject).Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>The store's folder.</summary>
    public string Folder { get; }

    /// <summary>The subjects, in order of name.</summary>
    public IReadOnlyList<string> Subjects { get; }

    /// <summary>The preprocessing that was applied.</summary>
    public PreprocessingOptions Preprocessing => index.Preprocessing;

    /// <summary>How this store's annotations become labelled windows.</summary>
    public LabelOptions Labels { get; }

    /// <summary>The data as the user named it, for messages.</summary>
    internal string Source { get; }

    internal DataOptions Data => index.Data with { Labels = Labels };

    internal IReadOnlyDictionary<string, double> Weights { get; }

    internal IReadOnlyList<PreparedRecording> Recordings { get; }

    /// <summary>One message for each file that was left out.</summary>
    internal IReadOnlyList<string> LeftOut => index.LeftOut;

    internal IReadOnlyList<string> FileCounts => index.FileCounts;

    /// <summary>
    /// Prepares the recordings of <paramref name="data"/>, a folder or a manifest, into <paramref name="folder"/>, doing only
    /// what is missing there.
    /// If <paramref name="data"/> is itself a store with these settings, it is opened instead.
    /// </summary>
    public static Store Prepare(
        string data,
        string folder,
        DataOptions? options = null,
        PreprocessingOptions? preprocessing = null,
        RunContext? context = null)
    {
        options = Options.Validate(options ?? new DataOptions(), "data");
        preprocessing = Options.Validate(preprocessing ?? new PreprocessingOptions(), "preprocessing");
        if (!Exists(data))
        {
            return new Store(
                folder,
                data,
                StoreBuilder.Build(data, folder, options, preprocessing, context ?? new RunContext()),
                options).Announced(context ?? new RunContext());
        }

        var store = new Store(data, data, StoreIndex.Read(data), options);
        return Differences(store.index, options, preprocessing) is { Count: > 0 } changed
            ? throw new EegFoundationException(
                $"{data}: this store was prepared with other settings ({string.Join("; ", changed)}). "
                    + "Use its settings, or start from the raw recordings.")
            : store.Announced(context ?? new RunContext());
    }

    /// <summary>
    /// Opens a prepared store; <paramref name="labels"/> replaces the label settings that it was prepared with. If an earlier
    /// release prepared it, a warning on standard error says so.
    /// </summary>
    public static Store Open(string folder, LabelOptions? labels = null) => Open(folder, labels, new RunContext());

    /// <summary>A few lines on the subjects, hours, channels and classes, and on what was left out and why.</summary>
    public string Summarize() => StoreSummary.Write(this);

    internal static Store Open(string folder, LabelOptions? labels, RunContext context)
    {
        if (!Exists(folder))
        {
            throw new EegFoundationException($"{folder}: is not a prepared store: it has no {StoreIndex.FileName}.");
        }

        var index = StoreIndex.Read(folder);
        var options = index.Data with { Labels = Options.Validate(labels ?? index.Data.Labels, "data.labels") };
        return new Store(folder, folder, index, options).Announced(context);
    }

    /// <summary>
    /// As <see cref="Prepare"/>, but a store of the same data that an earlier release left in <paramref name="folder"/> stays as
    /// it is: the files might now give other samples or subjects, on which its run could not go on.
    /// </summary>
    internal static Store Resume(
        string data,
        string folder,
        DataOptions options,
        PreprocessingOptions preprocessing,
        RunContext context)
    {
        if (Exists(data)
            || !Exists(folder)
            || StoreIndex.Read(folder) is not { IsOutdated: true } index
            || Differences(index, options, preprocessing).Count > 0)
        {
            return Prepare(data, folder, options, preprocessing, context);
        }

        var found = RecordingFinder.Find(data, _ => { }, options).Select(source => source.Id).ToHashSet();
        if (!index.Recordings.Any(entry => found.Contains(entry.Id)))
        {
            throw StoreBuilder.OfOtherRecordings(folder);
        }
        return new Store(folder, data, index, options).Announced(context);
    }

    internal static bool Exists(string folder) => File.Exists(Path.Combine(folder, StoreIndex.FileName));

    internal IReadOnlyList<PreparedRecording> Of(IEnumerable<string> subjects)
    {
        var wanted = subjects.ToHashSet();
        return [.. Recordings.Where(recording => wanted.Contains(recording.Subject))];
    }

    private static List<string> Differences(StoreIndex index, DataOptions options, PreprocessingOptions preprocessing) =>
        [.. Json.Differences(StoreIndex.Settings(index.Data, index.Preprocessing), StoreIndex.Settings(options, preprocessing))];

    private Store Announced(RunContext context)
    {
        NumericLabels.CheckStore(this, askedLabels, context.Communicator.Writes ? context.Warn : _ => { });
        if (index.IsOutdated && context.Communicator.Writes)
        {
            context.Warn(
                $"{Folder}: was prepared by release 0.1, and is used as it is, without reading the recordings or label files "
                    + "again. Preparing it anew may correct labels or channels; do that for a new run, in another folder.");
        }
        return this;
    }
}
