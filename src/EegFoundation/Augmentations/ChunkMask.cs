using EegFoundation.Runtime;

namespace EegFoundation.Augmentations;

/// <summary>MAEEG's mask (Chien et al. 2022): a few long runs of tokens.</summary>
public static class ChunkMask
{
    /// <summary>
    /// Masks round(rate · tokens) tokens in runs of near-equal length, kept apart as far as visible tokens allow.
    /// </summary>
    public static TokenMask Draw(BatchRandom random, int tokens, double rate, int chunks)
    {
        var masked = Math.Min(tokens - 1, (int)Math.Round(rate * tokens));
        var visible = tokens - masked;
        chunks = Math.Clamp(chunks, 1, visible + 1);
        return new TokenMask(
            tokens,
            [
                .. random
                    .PerSample()
                    .Select(sample =>
                    {
                        // Each run takes a place of its own among the visible tokens: before the first, between two, or after the
                        // last.
                        var runBefore = new int[visible + 1];
                        foreach (var (chunk, place) in sample.Permutation(visible + 1).Take(chunks).Index())
                        {
                            runBefore[place] = (masked + chunk) / chunks;
                        }

                        var token = -1;
                        return runBefore[..visible].Select(length => token += length + 1).ToArray();
                    }),
            ]);
    }
}
