using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Runtime;
using EegFoundation.Training.Monitors;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Knn;

/// <summary>
/// During pretraining, kNN accuracy on the validation subjects from the training subjects' labels. It never sees a test subject.
/// </summary>
public sealed class KnnMonitor : EncoderMonitor
{
    private readonly LabelledWindow[] references;
    private readonly LabelledWindow[] queries;
    private readonly Store store;

    private KnnMonitor(Store store, LabelledWindow[] references, LabelledWindow[] queries) =>
        (this.store, this.references, this.queries) = (store, references, queries);

    /// <inheritdoc/>
    public override string Name => "validation_knn";

    /// <summary>The monitor on at most <paramref name="windows"/> windows a side, or null if a side has no classes.</summary>
    public static KnnMonitor? TryCreate(Store store, SubjectSplit split, int windows = 1024)
    {
        // Evenly spaced, and from no more recordings than there are windows to take, so that a large store costs little.
        static T[] Thin<T>(IReadOnlyList<T> items, int most) =>
            items.Count <= most
                ? [.. items]
                : [.. Enumerable.Range(0, most).Select(index => items[(int)((long)index * items.Count / most)])];
        LabelledWindow[] Of(IEnumerable<string> subjects) =>
            Thin(
                [.. Thin(store.Of(subjects), windows).SelectMany(recording => Labelling.Scored(recording, store.Labels))],
                windows);

        return !store.Labels.Numeric
            && Of(split.Validation) is { Length: > 0 } queries
            && Of(split.Train) is { Length: > 0 } references
            ? new KnnMonitor(store, references, queries)
            : null;
    }

    /// <inheritdoc/>
    public override double Measure(Encoder encoder)
    {
        var samples = store.Recordings[0].Samples(store.Labels.WindowS);
        if (!encoder.TakesWhole(samples))
        {
            return double.NaN; // it cannot take the labelled windows, which is no reason to end its pretraining
        }

        var features = new WindowFeatures(samples, encoder.Input.Montage, encoder.Device(), new RunContext());
        Tensor Embed(LabelledWindow[] windows) =>
            features.Compute([.. windows.Select(window => window.Window)], encoder.EmbedWhole);
        Tensor Labels(LabelledWindow[] windows) => tensor(windows.Select(window => (long)window.Label).ToArray());

        using var knn = KnnClassifier.Fit(Embed(references), Labels(references), store.Labels.ClassNames.Count, new KnnOptions());
        return knn.Probabilities(Embed(queries)).argmax(1).eq(Labels(queries)).@double().mean().item<double>();
    }
}
