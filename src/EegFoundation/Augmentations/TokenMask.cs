using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Which tokens of each window stay visible. It lives on the host, so that an encoder can pack them without a read-back.
/// </summary>
public sealed class TokenMask
{
    /// <summary>
    /// A mask of your own: <paramref name="kept"/> gives each window's visible tokens, at least one, in rising order.
    /// </summary>
    public TokenMask(int tokens, IReadOnlyList<int[]> kept)
    {
        if (!kept.All(row => row is [>= 0, ..] && row[^1] < tokens && Rises(row)))
        {
            throw new EegFoundationException($"A mask must keep one or more of each window's {tokens} tokens, in rising order.");
        }

        Tokens = tokens;
        Kept = kept;
    }

    /// <summary>Tokens in a window.</summary>
    public int Tokens { get; }

    /// <summary>For each window, its visible tokens in rising order; at least one.</summary>
    public IReadOnlyList<int[]> Kept { get; }

    /// <summary>
    /// Draws a rate for each window, uniform between the two bounds, and masks each token with that probability.
    /// </summary>
    public static TokenMask Draw(BatchRandom random, int tokens, double minRate, double maxRate)
    {
        var drawn = new int[Math.Max(0, tokens)];
        return new(tokens, Array.ConvertAll(random.PerSample(), sample =>
        {
            var rate = sample.Uniform(minRate, maxRate);
            var count = 0;
            for (var token = 0; token < drawn.Length; token++)
            {
                // Without a branch, which the processor could not predict.
                drawn[count] = token;
                count += sample.Uniform() >= rate ? 1 : 0;
            }

            return count > 0 ? drawn[..count] : [sample.Next(tokens)];
        }));
    }

    /// <summary>True where a token is masked: <c>[batch, tokens]</c>.</summary>
    public Tensor ToTensor(Device device)
    {
        var masked = new bool[Kept.Count * Tokens];
        Array.Fill(masked, true);
        foreach (var (row, kept) in Kept.Index())
        {
            Array.ForEach(kept, token => masked[(row * Tokens) + token] = false);
        }

        return tensor(masked, device: device).reshape(Kept.Count, Tokens);
    }

    private static bool Rises(int[] row)
    {
        for (var place = 1; place < row.Length; place++)
        {
            if (row[place - 1] >= row[place])
            {
                return false;
            }
        }

        return true;
    }
}
