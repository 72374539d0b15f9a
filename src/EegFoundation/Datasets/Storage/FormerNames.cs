using EegFoundation.Datasets.Discovery;

namespace EegFoundation.Datasets.Storage;

/// <summary>Finds a store's subjects by the names that another release gave them, as its models and configs do.</summary>
internal sealed class FormerNames(Store store)
{
    private readonly HashSet<string> subjects = [.. store.Subjects];

    private readonly ILookup<string, string> renamed = store
        .Recordings.Where(recording => recording.Entry.FormerSubject is not null)
        .ToLookup(recording => recording.Entry.FormerSubject!, recording => recording.Subject, StringComparer.OrdinalIgnoreCase);

    /// <summary>All of the store's subjects that may be one of <paramref name="names"/>.</summary>
    public IEnumerable<string> SubjectsAmong(IReadOnlyList<string> names)
    {
        var people = names.Select(RecordingNames.Person).ToHashSet();
        return store
            .Subjects.Where(subject => people.Contains(RecordingNames.Person(subject)))
            .Union(names.SelectMany(name => renamed[name]));
    }

    /// <summary>
    /// The split under the store's names. Where two names have become one person, training comes before validation and
    /// testing, since a model may have seen that person already.
    /// </summary>
    public SplitOptions Translate(SplitOptions split, Action<string> warn)
    {
        var firstNames = new Dictionary<string, string>();
        List<string> Part(IReadOnlyList<string> names, string part)
        {
            var kept = new List<(string Subject, string Name)>();
            foreach (var name in names)
            {
                foreach (var subject in subjects.Contains(name) || !renamed.Contains(name) ? [name] : renamed[name].Distinct())
                {
                    if (firstNames.TryGetValue(subject, out var other) && other != name)
                    {
                        warn($"{store.Source}: {name} and {other} are one person, so {name} is left out of {part}.");
                    }
                    else
                    {
                        kept.Add((subject, name));
                    }
                }
            }
            kept.ForEach(entry => firstNames.TryAdd(entry.Subject, entry.Name));
            return [.. kept.Select(entry => entry.Subject).Distinct()];
        }

        return split with
        {
            TrainSubjects = Part(split.TrainSubjects, "training"),
            ValidationSubjects = Part(split.ValidationSubjects, "validation"),
            TestSubjects = Part(split.TestSubjects, "testing"),
        };
    }
}
