using EegFoundation.Recordings;
using EegFoundation.Recordings.Gdf;

namespace EegFoundation.Datasets;

/// <summary>Finds the class of a sleep stage however the user, the file and the store each spell it.</summary>
internal static class ClassMatch
{
    /// <summary>The names under which <paramref name="options"/> may know an annotation's text, the best first.</summary>
    public static IEnumerable<string> Names(string text, LabelOptions options)
    {
        var spelling = SleepStages.Spelling(text);
        yield return text;
        yield return spelling;
        if (BciTrials.CodeOf(text) is { } code)
        {
            yield return code;
        }

        var stage = SleepStages.Parse(text) ?? CoarseStages.Parse(text);
        if (stage is null)
        {
            yield break;
        }
        if (stage == SleepStages.Unscored || options.Rename.ContainsKey(stage))
        {
            yield return stage;
            yield break;
        }

        // Among events, R and S1 are no stages.
        var amongStages = options.Kind != LabelKind.Events;
        var synonyms = options.Rename.Keys.Concat(options.ClassNames)
            .Where(name => (SleepStages.Parse(name, amongStages) ?? CoarseStages.Parse(name)) == stage)
            .ToList();

        // Stages 3 and 4 are both N3, unless the user tells them apart.
        var isFourth = SleepStages.IsFourth(spelling);
        var alike = synonyms.Where(name => SleepStages.IsFourth(name) == isFourth);
        var wider = options.Kind != LabelKind.Epochs
            ? []
            : CoarseStages.Covering(stage).SelectMany(name => Unassigned(name, options));
        foreach (var name in alike.Append(stage).Concat(synonyms.Where(name => !SleepStages.IsFourth(name))).Concat(wider))
        {
            yield return name;
        }
    }

    // A class such as NREM takes its stages by itself, unless the user has said which belong to it.
    private static IEnumerable<string> Unassigned(string coarse, LabelOptions options) =>
        options.ClassNames.Where(name => CoarseStages.Parse(name) == coarse && !options.Rename.Values.Contains(name));
}
