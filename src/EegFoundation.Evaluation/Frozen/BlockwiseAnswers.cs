using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>Classifies windows whose features need not fit in memory together.</summary>
internal static class BlockwiseAnswers
{
    /// <summary>
    /// A row of probabilities for each of <paramref name="part"/>'s windows, on the CPU. A classifier that uses context gets
    /// <paramref name="wholeRecordings"/>.
    /// </summary>
    public static Tensor Of(
        Classifier classifier, FeatureRows features, Selection part, bool wholeRecordings, CancellationToken cancellation)
    {
        using var scope = NewDisposeScope();
        var answers = new List<Tensor>();
        var ends = wholeRecordings ? part.ByRecording().Select(rows => rows.End.Value) : Enumerable.Range(1, features.Count);
        var first = 0;
        foreach (var end in ends.Where(end => end - first >= features.MostHeldRows || end == features.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            using var blockScope = NewDisposeScope();
            var rows = features.Read(first, end - first);
            var block = classifier.Probabilities(rows, part.WindowsIn(first..end), part.WindowSamples);
            answers.Add(block.cpu().MoveToOuterDisposeScope());
            first = end;
        }

        return cat(answers).MoveToOuterDisposeScope();
    }
}
