using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>The labelled windows of a split's training and test subjects, in order of time, unscored ones too.</summary>
internal sealed record LabelledData(
    IReadOnlyList<string> Classes,
    int WindowSamples,
    IReadOnlyList<LabelledWindow> Train,
    IReadOnlyList<LabelledWindow> Test)
{
    public static LabelledData Collect(Store store, SubjectSplit split)
    {
        List<LabelledWindow> Of(IReadOnlyList<string> subjects, string part)
        {
            var windows = store.Of(subjects).SelectMany(recording => Labelling.Windows(recording, store.Labels)).ToList();
            if (subjects.Count > 0 && !windows.Any(window => window.IsScored))
            {
                throw new EegFoundationException(
                    $"{store.Source}: the {part} subject '{subjects[0]}' has no labelled window with usable signal.");
            }

            return windows.Count > 0
                ? windows
                : throw new EegFoundationException(
                    $"{store.Source}: there is no {part} subject. Evaluation needs at least two subjects with labels; pretraining alone needs none."
                );
        }

        var samples = store.Recordings[0].Samples(store.Labels.WindowS);
        return new LabelledData(store.Labels.ClassNames, samples, Of(split.Train, "training"), Of(split.Test, "test"));
    }
}
