using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary>Subjects by their part in an experiment. No subject is in two of train, validation and test.</summary>
public sealed class SubjectSplit
{
    internal SubjectSplit(
        IReadOnlyList<string> pretrain,
        IReadOnlyList<string> train,
        IReadOnlyList<string> validation,
        IReadOnlyList<string> test
    ) => (Pretrain, Train, Validation, Test) = (pretrain, train, validation, test);

    /// <summary>
    /// Subjects whose signal is pretrained on: all but the validation and test subjects, and in a disjoint split the training
    /// ones. Under <see cref="SplitOptions.PretrainRecordings"/>, pretraining takes only some of their recordings.
    /// </summary>
    public IReadOnlyList<string> Pretrain { get; }

    /// <summary>Subjects whose labels train the classifiers.</summary>
    public IReadOnlyList<string> Train { get; }

    /// <summary>Subjects on whom training is watched and settings are chosen; may be empty.</summary>
    public IReadOnlyList<string> Validation { get; }

    /// <summary>Subjects on whom the results are scored.</summary>
    public IReadOnlyList<string> Test { get; }

    /// <summary><see cref="SplitOptions.Seed"/>, which draws the folds too.</summary>
    internal int? OwnSeed { get; private init; }

    /// <summary>The limit on the recordings to pretrain on, if there is one.</summary>
    internal RecordingCap? Cap { get; private init; }

    /// <summary>
    /// Splits a store's subjects as <paramref name="options"/> name them, and draws the rest from their seed, or else
    /// from <paramref name="seed"/>.
    /// </summary>
    public static SubjectSplit Create(Store store, SplitOptions? options = null, int seed = 0) =>
        Create(store, options, seed, []);

    /// <param name="store">The subjects.</param>
    /// <param name="options">The parts that are named.</param>
    /// <param name="seed">Draws the others.</param>
    /// <param name="seen">
    /// Subjects that a model was pretrained on; they are drawn for testing only if nobody else is left.
    /// </param>
    internal static SubjectSplit Create(Store store, SplitOptions? options, int seed, IReadOnlyCollection<string> seen)
    {
        options = Options.Validate(options ?? new SplitOptions(), "split");
        var subjectOf = store
            .Recordings.ExceptBy(store.Subjects, recording => recording.Id)
            .ToDictionary(recording => recording.Id, recording => recording.Subject);
        IReadOnlyList<string> Subjects(IEnumerable<string> names) =>
            [.. names.Select(name => subjectOf.GetValueOrDefault(name, name))];

        // A manifest's parts hold where the options name nobody.
        var asked = Subjects([.. options.TrainSubjects, .. options.ValidationSubjects, .. options.TestSubjects]).ToHashSet();
        var listed = store
            .Recordings.Where(recording => !asked.Contains(recording.Subject))
            .ToLookup(recording => recording.Entry.Part, recording => recording.Subject);
        IReadOnlyList<string> Part(IReadOnlyList<string> names, SplitPart part) =>
            names.Count > 0 ? Subjects(names) : [.. listed[part].Distinct()];
        var (train, validation, test) = (
            Part(options.TrainSubjects, SplitPart.Train),
            Part(options.ValidationSubjects, SplitPart.Validation),
            Part(options.TestSubjects, SplitPart.Test));
        string[] named = [.. train.Distinct(), .. validation.Distinct(), .. test.Distinct()];
        CheckNames(store, named);

        var labelled = store
            .Recordings.Where(recording => Labelling.HasLabels(recording, store.Labels))
            .Select(recording => recording.Subject)
            .ToHashSet();
        var candidates = labelled.Count > 0 ? [.. store.Subjects.Where(labelled.Contains)] : store.Subjects;
        var free = candidates.Except(named).Except(listed[SplitPart.Pretrain]).Except(listed[SplitPart.Test]).ToArray();
        new RandomSource(options.Seed ?? seed).Derive("split").Shuffle(free.AsSpan());

        if (test.Count == 0)
        {
            var unseen = free.Except(seen).ToArray() is { Length: > 0 } some ? some : free;
            var spare = train.Count > 0 ? free.Length : free.Length - 1;
            test = [.. unseen.Take(Math.Min(spare, (int)Math.Ceiling((options.TestShare * labelled.Count) - 1e-9)))];
        }

        if (train.Count == 0 && validation.Count == 0)
        {
            var rest = free.Except(test).ToArray();
            validation = [.. rest.Take(Math.Min(rest.Length - 1, (int)((options.ValidationShare * candidates.Count) + 1e-9)))];
        }

        if (train.Count == 0)
        {
            var count = (int)Math.Ceiling((options.TrainShare * labelled.Count) - 1e-9);
            train = [.. free.Except(test).Except(validation).Where(labelled.Contains).Take(count)];
        }

        // A manifest's test subjects stay unseen even when others are named for testing.
        var pretrain = Sorted(
            store.Subjects.Except([.. test, .. listed[SplitPart.Test], .. validation, .. options.Disjoint ? train : []]));
        return options.Disjoint && pretrain.Length == 0
            ? throw new EegFoundationException(
                $"{store.Source}: split.disjoint leaves no subject to pretrain on; lower split.train_share, or name fewer "
                    + "subjects."
            )
            : new SubjectSplit(pretrain, Sorted(train), Sorted(validation), Sorted(test))
            {
                OwnSeed = options.Seed,
                Cap = options.PretrainRecordings is { } most ? new RecordingCap(most, options.Seed ?? seed) : null,
            };
    }

    /// <summary>
    /// The split in which <paramref name="held"/> are tested and seen nowhere else, and the rest of <paramref name="pool"/>
    /// train.
    /// </summary>
    internal SubjectSplit Holding(IReadOnlyList<string> held, IReadOnlyList<string> pool) =>
        new(
            Sorted(Pretrain.Concat(Train.Intersect(Pretrain).Any() ? Test : []).Except(held)),
            Sorted(pool.Except(held)),
            Sorted(Validation.Except(held)),
            Sorted(held))
        {
            Cap = Cap,
        };

    private static string[] Sorted(IEnumerable<string> subjects) => [.. subjects.Distinct().Order(StringComparer.Ordinal)];

    private static void CheckNames(Store store, string[] named)
    {
        if (named.Except(store.Subjects).FirstOrDefault() is { } unknown)
        {
            var known = string.Join(", ", store.Subjects.Take(20)) + (store.Subjects.Count > 20 ? ", ..." : "");
            throw new EegFoundationException($"{store.Source}: has no subject '{unknown}'. Its subjects are {known}.");
        }

        if (named.CountBy(subject => subject).FirstOrDefault(entry => entry.Value > 1).Key is { } twice)
        {
            throw new EegFoundationException(
                $"The subject '{twice}' is named for more than one of training, validation and testing; each may have one part.");
        }
    }
}
