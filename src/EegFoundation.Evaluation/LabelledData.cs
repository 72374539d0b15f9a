using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>The labelled windows of a split's training and test subjects.</summary>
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
            if (
                subjects.Except(windows.Select(window => window.Window.Recording.Subject)).FirstOrDefault() is { } bare
                && windows.Count == 0)
            {
                throw new EegFoundationException(
                    $"{store.Source}: the {part} subject '{bare}' has no labelled window with usable signal.");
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
