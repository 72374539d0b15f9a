using EegFoundation.Kernels;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// The kinds of attention. Tensors are [sequences, heads, tokens, head width]; a mask, [sequences, 1, 1, tokens], is false at
/// padding.
/// </summary>
internal static class Attention
{
    /// <summary>softmax(Q Kᵀ / √d) V, for the head width d.</summary>
    public static Tensor Softmax(Tensor queries, Tensor keys, Tensor values, Tensor? mask, double dropout)
    {
        if (dropout == 0 || queries.device_type != DeviceType.CPU)
        {
            return nn.functional.scaled_dot_product_attention(queries, keys, values, mask, dropout);
        }

        // libtorch's fused kernel for the CPU has no dropout.
        var scores = (queries / Math.Sqrt(queries.shape[3])).matmul(keys.transpose(2, 3));
        scores = mask is null ? scores : scores + mask.to(scores.dtype).log();
        return HashedDropout.Apply(scores.softmax(3), dropout).matmul(values);
    }

    /// <summary>
    /// Linformer (Wang et al. 2020; the Beacon Biosignals thesis, section 5.1.1, equations 1 and 2): softmax(Q (E K)ᵀ / √d) F V.
    /// <paramref name="projections"/> holds E and F, as [2, rows, most tokens].
    /// </summary>
    public static Tensor Linformer(Tensor queries, Tensor keys, Tensor values, Tensor? mask, double dropout, Tensor projections)
    {
        var used = projections.narrow(2, 0, keys.shape[2]);
        Tensor Project(int which, Tensor tokens) => used[which].matmul(mask is null ? tokens : tokens * mask.transpose(2, 3));
        return Softmax(queries, Project(0, keys), Project(1, values), null, dropout);
    }

    /// <summary>
    /// The linear attention of BIOT's code: softmax(Q) (softmax(Kᵀ) V) / √d, with the first softmax over each query's features
    /// and the second over the tokens.
    /// </summary>
    public static Tensor Kernel(Tensor queries, Tensor keys, Tensor values, Tensor? mask)
    {
        var weights = mask is null
            ? keys.transpose(2, 3)
            : keys.transpose(2, 3).masked_fill(mask.logical_not(), float.NegativeInfinity);
        return (queries.softmax(3) / Math.Sqrt(queries.shape[3])).matmul(weights.softmax(3).matmul(values));
    }

    public static Tensor SoftmaxWeights(Tensor queries, Tensor keys) =>
        (queries / Math.Sqrt(queries.shape[3])).matmul(keys.transpose(2, 3)).softmax(3);

    /// <summary>The weights of the projected rows, carried back to the tokens that those mix. They may be negative.</summary>
    public static Tensor LinformerWeights(Tensor queries, Tensor keys, Tensor projections)
    {
        var used = projections.narrow(2, 0, keys.shape[2]);
        return SoftmaxWeights(queries, used[0].matmul(keys)).matmul(used[1]);
    }

    /// <summary>The matrix that <see cref="Kernel"/> applies to the values without ever forming it.</summary>
    public static Tensor KernelWeights(Tensor queries, Tensor keys) =>
        (queries.softmax(3) / Math.Sqrt(queries.shape[3])).matmul(keys.transpose(2, 3).softmax(3));
}
