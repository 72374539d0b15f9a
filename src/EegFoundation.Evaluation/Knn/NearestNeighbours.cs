using EegFoundation.Evaluation.Frozen;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Knn;

/// <summary>An exact nearest-neighbour vote on cosine similarity, whose working memory is one block of similarities.</summary>
internal abstract class NearestNeighbours : Classifier
{
    private const int QueryBlock = 1024;
    private const int ReferenceBlock = 16_384;
    private const int GroupSize = 16;

    // 1 GB. Whoever loads a saved classifier holds all of its references.
    private const long MostSavedValues = 1 << 28;

    private readonly FeatureRows references; // [references, width], unit rows
    private readonly Tensor labels; // [references]
    private readonly int outputs;
    private readonly KnnOptions options;
    private Dictionary<string, Tensor>? state;

    /// <summary>References that are not held in memory stay on disk, where they must outlive it.</summary>
    protected NearestNeighbours(FeatureRows references, Tensor labels, int outputs, KnnOptions options)
    {
        (this.options, this.outputs) = (Options.Validate(options, "evaluation.knn"), outputs);
        this.references = references.Held is { } held ? OwnCopy(held, float32) : references;
        this.labels = OwnCopy(labels, labels.is_floating_point() ? float32 : int64);
    }

    /// <summary>Of more references than can be saved, it has evenly spaced ones.</summary>
    public override IReadOnlyDictionary<string, Tensor> State => state ??= ReadState();

    /// <summary>How many references <paramref name="state"/> has.</summary>
    public static long CountIn(IReadOnlyDictionary<string, Tensor> state) => Saved(state, nameof(labels)).shape[0];

    protected override void Release()
    {
        references.Held?.Dispose();
        labels.Dispose();
        state?.Values.ToList().ForEach(saved => saved.Dispose());
    }

    public override Tensor Probabilities(Tensor features)
    {
        CheckFeatures(features, references.Width);
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        FeatureRows known = references.Held is { } held ? held.to(features.device) : references;
        var knownLabels = labels.to(features.device);
        var count = features.shape[0];
        var votes = zeros([count, outputs], float32, features.device);
        for (long start = 0; start < count; start += QueryBlock)
        {
            using var blockScope = NewDisposeScope();
            var length = Math.Min(QueryBlock, count - start);
            var queries = features.narrow(0, start, length).to(float32);
            var (similarity, found) = Nearest(queries / Lengths(queries), known, knownLabels); // [queries, k]

            // Softmax is exp(s / T) over its sum, and does not overflow at a low temperature.
            Vote(votes.narrow(0, start, length), found, (similarity / options.Temperature).softmax(1));
        }

        return votes.MoveToOuterDisposeScope();
    }

    /// <summary>Adds to <paramref name="votes"/> [queries, outputs] from labels and weights [queries, k].</summary>
    protected abstract void Vote(Tensor votes, Tensor found, Tensor weights);

    protected static FeatureRows OfUnitLength(FeatureRows features) =>
        features.Map(rows => rows.to(float32) / Lengths(rows.to(float32)));

    private Dictionary<string, Tensor> ReadState()
    {
        if (references.Held is { } held)
        {
            return new() { [nameof(references)] = held, [nameof(labels)] = labels };
        }

        using var scope = NewDisposeScope();
        var count = (int)Math.Min(references.Count, MostSavedValues / references.Width);
        int[] kept = [.. Enumerable.Range(0, count).Select(index => (int)((long)index * references.Count / count))];
        return new()
        {
            [nameof(references)] = references.Take(kept).ReadAll().DetachFromDisposeScope(),
            [nameof(labels)] = OwnCopy(Selection.Rows(labels, kept), labels.dtype),
        };
    }

    private (Tensor Similarity, Tensor Labels) Nearest(Tensor queries, FeatureRows known, Tensor knownLabels)
    {
        var best = empty([queries.shape[0], 0], float32, queries.device);
        var found = empty([queries.shape[0], 0], labels.dtype, queries.device);
        for (var first = 0; first < known.Count; first += ReferenceBlock)
        {
            using var scope = NewDisposeScope();
            scope.Attach(best);
            scope.Attach(found);
            var count = Math.Min(ReferenceBlock, known.Count - first);
            var (block, blockLabels) = (known.Read(first, count), knownLabels.narrow(0, first, count));
            var (similarity, columns) = Shortlist(Dense.Product(queries, block));
            (best, var kept) = Largest(cat([best, similarity], 1));
            found = cat([found, blockLabels.take(columns)], 1).gather(1, kept);
            scope.MoveToOuter(best, found);
        }

        return (best, found);
    }

    /// <summary>
    /// Entries of each row, with their columns, that include its k largest. Those lie in the k groups of columns with the
    /// largest maxima, and maxima take vector instructions where top-k does not.
    /// </summary>
    private (Tensor Values, Tensor Columns) Shortlist(Tensor similarity)
    {
        var (rows, width) = (similarity.shape[0], similarity.shape[1]);
        var groups = width / GroupSize;
        if (groups < 4L * options.K)
        {
            return Largest(similarity);
        }

        var grouped = groups * GroupSize;
        var (_, leaders) = Largest(similarity.narrow(1, 0, grouped).view(rows, GroupSize, groups).amax([1]));
        var members = leaders.unsqueeze(2) + arange(0, grouped, groups, int64, similarity.device); // [rows, k, group size]
        var rest = arange(grouped, width, int64, similarity.device).expand(rows, -1);
        var columns = cat([members.flatten(1), rest], 1);
        return (similarity.gather(1, columns), columns);
    }

    private (Tensor Values, Tensor Columns) Largest(Tensor values) => values.topk((int)Math.Min(options.K, values.shape[1]), 1);

    private static Tensor Lengths(Tensor rows) => rows.norm(1, keepdim: true).clamp_min(1e-12);
}
