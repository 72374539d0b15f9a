using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation;

/// <summary>
/// Some windows, in order of time, and their places in the labelled data. A classifier is fitted on nothing else.
/// </summary>
internal sealed record Selection(int[] Places, IReadOnlyList<LabelledWindow> Labelled, int WindowSamples)
{
    public IReadOnlyList<Window> Windows { get; } = new ListView<Window>(Labelled.Count, row => Labelled[row].Window);

    /// <summary>For each row, the run between gaps that it is in.</summary>
    public Range[] Runs => field ??= Window.Runs(Windows, WindowSamples);

    /// <summary>Which of its own rows have a label.</summary>
    public int[] Scored => field ??= [.. Enumerable.Range(0, Labelled.Count).Where(row => Labelled[row].IsScored)];

    /// <summary>The labels of those rows.</summary>
    public int[] Labels => [.. Scored.Select(row => Labelled[row].Label)];

    /// <summary>The rows of each recording.</summary>
    public IEnumerable<Range> ByRecording()
    {
        for (int start = 0, next = 1; next <= Labelled.Count; next++)
        {
            if (next == Labelled.Count || !ReferenceEquals(Labelled[next].Window.Recording, Labelled[start].Window.Recording))
            {
                yield return start..next;
                start = next;
            }
        }
    }

    /// <summary>A copy of the windows of some rows.</summary>
    public Window[] WindowsIn(Range rows)
    {
        var (first, count) = rows.GetOffsetAndLength(Labelled.Count);
        return [.. Enumerable.Range(first, count).Select(row => Labelled[row].Window)];
    }

    public static Tensor Rows(Tensor values, int[] rows) =>
        rows.Length == values.shape[0] ? values : values.index_select(0, tensor(rows, device: values.device));

    /// <summary>For each class, the weight that gives all of them the same total, as scikit-learn's "balanced" does.</summary>
    public float[] ClassWeights(int classCount)
    {
        var counts = Labels.CountBy(label => label).ToDictionary();
        return
        [
            .. Enumerable
                .Range(0, classCount)
                .Select(label => counts.TryGetValue(label, out var count) ? (float)Scored.Length / counts.Count / count : 0),
        ];
    }
}
