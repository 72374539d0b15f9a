using EegFoundation.Datasets;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>One fit and test: which scored windows play which part, as places in the labelled data.</summary>
internal sealed record Trial(string Name, SubjectSplit Split, int[] Train, int[] Validation, int[] Test, RandomSource Seed)
{
    /// <summary>Whether it must give the same answers, as two budgets do that draw the same labels with one seed.</summary>
    public bool Repeats(Trial other) =>
        Seed == other.Seed && Test == other.Test && Train.SequenceEqual(other.Train)
        && Validation.SequenceEqual(other.Validation);
}

/// <summary>The trials of one protocol.</summary>
internal sealed record StudyPlan(StudyKind Kind, double? Amount, IReadOnlyList<Trial> Trials)
{
    /// <summary>All that <paramref name="options"/> ask for; the first has all labels.</summary>
    public static List<StudyPlan> All(LabelledData data, SubjectSplit split, EvaluationOptions options, RandomSource seed)
    {
        var whole = Of("", data, split, seed);
        List<Trial> seeds =
        [
            .. Enumerable
                .Range(0, options.Seeds)
                .Select(index => whole with { Name = $"seed {index}", Seed = seed.Derive(index) }),
        ];

        // One order a seed, so that a larger budget holds the smaller ones. Validation labels would be more than the budget.
        StudyPlan Budget(StudyKind kind, double amount, IReadOnlyList<int[]> units)
        {
            var count = kind == StudyKind.Share ? (int)Math.Ceiling((amount * units.Count) - 1e-9) : (int)amount;
            return count > units.Count
                ? throw new EegFoundationException(
                    $"evaluation.budgets.{Json.ToNode(kind)} asks for {count}, but only {units.Count} have labels for training.")
                : new StudyPlan(
                    kind,
                    amount,
                    seeds.ConvertAll(trial =>
                        trial with
                        {
                            Train =
                            [
                                .. trial
                                    .Seed.Derive("budget")
                                    .Permutation(units.Count)
                                    .Take(count)
                                    .SelectMany(unit => units[unit])
                                    .Order(),
                            ],
                            Validation = [],
                        }));
        }

        List<int[]> Units(Func<PreparedRecording, string> nameOf) =>
            [.. whole.Train.GroupBy(place => nameOf(data.RecordingAt(place)), (_, places) => places.ToArray())];
        var windows = new ListView<int[]>(whole.Train.Length, index => [whole.Train[index]]);

        return
        [
            new StudyPlan(StudyKind.AllLabels, null, seeds),
            .. options
                .Budgets.Recordings.Order()
                .Select(count => Budget(StudyKind.Recordings, count, Units(recording => recording.Id))),
            .. options
                .Budgets.Subjects.Order()
                .Select(count => Budget(StudyKind.Subjects, count, Units(recording => recording.Subject))),
            .. options.Budgets.Shares.Order().Select(share => Budget(StudyKind.Share, share, windows)),
            .. CrossValidations(data, split, options, seed),
        ];
    }

    // Training and test subjects take turns; validation subjects keep their part, unless they belong to the data set left out.
    private static IEnumerable<StudyPlan> CrossValidations(
        LabelledData data,
        SubjectSplit split,
        EvaluationOptions options,
        RandomSource seed)
    {
        var pool = data.ScoredOf([.. split.Train, .. split.Test])
            .Select(place => data.RecordingAt(place).Subject)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToArray();
        Trial Without(string name, IReadOnlyList<string> held) => Of(name, data, split.Holding(held, pool), seed.Derive(name));

        if (options.Folds is { } folds)
        {
            var splitSeed = split.OwnSeed is { } own ? new RandomSource(own).Derive("evaluation") : seed;
            var order = splitSeed.Derive("folds").Permutation(pool.Length);
            yield return folds > pool.Length
                ? throw new EegFoundationException(
                    $"evaluation.folds is {folds}, but only {pool.Length} training and test subjects have labels.")
                : new StudyPlan(
                    StudyKind.Folds,
                    null,
                    [
                        .. Enumerable
                            .Range(0, folds)
                            .Select(fold =>
                                Without($"fold {fold + 1}", [.. pool.Where((_, place) => order[place] % folds == fold)])),
                    ]);
        }

        if (options.LeaveOneDatasetOut)
        {
            var sets = data
                .Store.Recordings.GroupBy(recording => recording.Entry.Dataset, recording => recording.Subject)
                .Where(set => set.Intersect(pool).Any())
                .ToList();
            yield return sets.Count < 2 || sets.Any(set => !pool.Except(set).Any())
                ? throw new EegFoundationException(
                    $"{data.Store.Source}: evaluation.leave_one_dataset_out needs labelled subjects in two or more data sets "
                        + "(the manifest's column dataset)."
                )
                : new StudyPlan(StudyKind.Datasets, null, [.. sets.Select(set => Without(set.Key, [.. set.Distinct()]))]);
        }
    }

    private static Trial Of(string name, LabelledData data, SubjectSplit split, RandomSource seed) =>
        new(name, split, data.ScoredOf(split.Train), data.ScoredOf(split.Validation), data.ScoredOf(split.Test), seed);
}
