using System.Collections;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>The windows of a split's labelled subjects, by recording and time. Unscored ones are kept, as context.</summary>
internal sealed record LabelledData(Store Store, IReadOnlyList<LabelledWindow> Windows)
{
    public LabelOptions Labels => Store.Labels;

    public IReadOnlyList<string> Classes => Labels.ClassNames;

    public int WindowSamples => Store.Recordings[0].Samples(Labels.WindowS);

    public static LabelledData Collect(Store store, SubjectSplit split)
    {
        RequireLabels(store);
        List<LabelledWindow[]> Required(IReadOnlyList<string> subjects, string part)
        {
            var windows = ByRecording(store, subjects);
            if (windows.Any(own => own.Any(window => window.IsScored)))
            {
                return windows;
            }

            throw new EegFoundationException(
                subjects.Count > 0
                    ? $"{store.Source}: the {part} subject '{subjects[0]}' has no labelled window with usable signal."
                    : $"{store.Source}: there is no {part} subject. Evaluation needs at least two subjects with labels; "
                        + "pretraining alone needs none.");
        }

        return Join(
            store,
            [.. Required(split.Train, "training"), .. ByRecording(store, split.Validation), .. Required(split.Test, "test")]);
    }

    /// <summary>Those of every subject, where nobody is tested.</summary>
    public static LabelledData Collect(Store store, IEnumerable<string> subjects)
    {
        RequireLabels(store);
        return Join(store, ByRecording(store, subjects));
    }

    /// <summary>A scored window's class, or its number.</summary>
    public object LabelOf(LabelledWindow window) => Labels.Numeric ? window.Value : Classes[window.Label];

    /// <summary>The places of these subjects' scored windows.</summary>
    public int[] ScoredOf(IEnumerable<string> subjects)
    {
        var wanted = subjects.ToHashSet();
        return
        [
            .. Enumerable
                .Range(0, Windows.Count)
                .Where(place => Windows[place].IsScored && wanted.Contains(RecordingAt(place).Subject)),
        ];
    }

    /// <summary>The classes that no window at these places has.</summary>
    public string[] ClassesMissingFrom(IEnumerable<int> places)
    {
        var seen = places.Select(place => (long)Windows[place].Label).ToHashSet();
        return [.. Classes.Where((_, label) => !seen.Contains(label))];
    }

    public PreparedRecording RecordingAt(int place) => Windows[place].Window.Recording;

    /// <summary>The whole recordings that <paramref name="places"/> lie in, with every other label hidden.</summary>
    public Selection Select(int[] places)
    {
        var (shown, recordings) = (new BitArray(Windows.Count), new HashSet<string>());
        foreach (var place in places)
        {
            shown[place] = true;
            recordings.Add(RecordingAt(place).Id);
        }

        int[] all = [.. Enumerable.Range(0, Windows.Count).Where(place => recordings.Contains(RecordingAt(place).Id))];
        LabelledWindow At(int place) => shown[place] ? Windows[place] : Windows[place] with { Label = LabelledWindow.Unscored };
        return new Selection(all, new ListView<LabelledWindow>(all.Length, row => At(all[row])), WindowSamples);
    }

    /// <summary>Every window, with its label.</summary>
    public Selection SelectAll() => new([.. Enumerable.Range(0, Windows.Count)], Windows, WindowSamples);

    private static List<LabelledWindow[]> ByRecording(Store store, IEnumerable<string> subjects) =>
        [.. store.Of(subjects).Select(recording => Labelling.Windows(recording, store.Labels).ToArray())];

    // Sized once: a list that grows by doubling would need several times the memory.
    private static LabelledData Join(Store store, List<LabelledWindow[]> recordings)
    {
        var windows = new List<LabelledWindow>(recordings.Sum(own => own.Length));
        recordings.ForEach(own => windows.AddRange(own));
        return new LabelledData(store, windows);
    }

    private static void RequireLabels(Store store)
    {
        if (store.Labels.Kind == LabelKind.Recordings && store.Recordings.All(recording => recording.Entry.Label is null))
        {
            throw new EegFoundationException(
                $"{store.Source}: data.labels.kind is recordings, but no recording has a label. Those come from a manifest's "
                    + "column label; give the manifest itself as the data, not its folder.");
        }
        if (store.Labels.Numeric && !store.Recordings.Any(recording => Labelling.HasLabels(recording, store.Labels)))
        {
            throw new EegFoundationException(
                $"{store.Source}: data.labels.numeric is true, but no label is a number. "
                    + (store.Labels.Kind == LabelKind.Recordings
                        ? "Give the numbers in a manifest's column label."
                        : "For those of a manifest's column label, set data.labels.kind to recordings."));
        }
    }
}
