using EegFoundation.Encoders.Layers;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Knn;

/// <summary>An exact nearest-neighbour vote on cosine similarity, whose working memory is one block of similarities.</summary>
internal abstract class NearestNeighbours : Classifier
{
    private const int QueryBlock = 1024;
    private const int ReferenceBlock = 16_384;
    private const int GroupSize = 16;

    private readonly Tensor references; // [references, width], unit rows
    private readonly Tensor labels; // [references]
    private readonly int outputs;
    private readonly KnnOptions options;

    protected NearestNeighbours(Tensor references, Tensor labels, int outputs, KnnOptions options)
    {
        (this.options, this.outputs) = (Options.Validate(options, "evaluation.knn"), outputs);
        this.references = OwnCopy(references, float32);
        this.labels = OwnCopy(labels, labels.is_floating_point() ? float32 : int64);
    }

    public override IReadOnlyDictionary<string, Tensor> State =>
        new Dictionary<string, Tensor> { [nameof(references)] = references, [nameof(labels)] = labels };

    public override Tensor Probabilities(Tensor features)
    {
        CheckFeatures(features, references.shape[1]);
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        var referenceBlocks = references.to(features.device).split(ReferenceBlock);
        var labelBlocks = labels.to(features.device).split(ReferenceBlock);
        var count = features.shape[0];
        var votes = zeros([count, outputs], float32, features.device);
        for (long start = 0; start < count; start += QueryBlock)
        {
            using var blockScope = NewDisposeScope();
            var length = Math.Min(QueryBlock, count - start);
            var queries = features.narrow(0, start, length).to(float32);
            var (similarity, found) = Nearest(queries / Lengths(queries), referenceBlocks, labelBlocks); // [queries, k]

            // Softmax is exp(s / T) over its sum, and does not overflow at a low temperature.
            Vote(votes.narrow(0, start, length), found, (similarity / options.Temperature).softmax(1));
        }

        return votes.MoveToOuterDisposeScope();
    }

    /// <summary>Adds to <paramref name="votes"/> [queries, outputs] from labels and weights [queries, k].</summary>
    protected abstract void Vote(Tensor votes, Tensor found, Tensor weights);

    protected void ScaleToUnitLength()
    {
        using var scope = NewDisposeScope();
        references.div_(Lengths(references));
    }

    private (Tensor Similarity, Tensor Labels) Nearest(Tensor queries, Tensor[] referenceBlocks, Tensor[] labelBlocks)
    {
        var best = empty([queries.shape[0], 0], float32, queries.device);
        var found = empty([queries.shape[0], 0], labels.dtype, queries.device);
        foreach (var (block, blockLabels) in referenceBlocks.Zip(labelBlocks))
        {
            using var scope = NewDisposeScope();
            scope.Attach(best);
            scope.Attach(found);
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
