using EegFoundation.Kernels;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// BIOT (Yang, Westover and Sun 2023) as its own code has it: scaled windows, no taper, dropout on the tokens, and no final norm.
/// </summary>
internal sealed class OriginalBiotEncoder(BiotEncoderOptions options, SignalShape input)
    : BiotEncoder(options, input, taper: false, finalNorm: false)
{
    private const double TokenDropout = 0.1;
    private const double Quantile = 0.95;

    // By top-k, since torch's quantile refuses large batches.
    protected override Tensor Scale(Tensor windows)
    {
        var fromTop = (1 - Quantile) * (windows.shape[2] - 1);
        var largest = windows.abs().topk((int)fromTop + 2, 2).values;
        var above = largest.narrow(2, -2, 1);
        var below = largest.narrow(2, -1, 1);
        var fraction = fromTop % 1;
        return windows / ((above * (1 - fraction)) + (below * fraction) + 1e-8);
    }

    protected override Tensor Regularize(Tensor tokens) => HashedDropout.Apply(tokens, training ? TokenDropout : 0);
}
