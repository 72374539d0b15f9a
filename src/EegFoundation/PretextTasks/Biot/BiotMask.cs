using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.Biot;

/// <summary>BIOT's mask (Yang et al. 2023): each channel keeps between half and all but one of its tokens.</summary>
public static class BiotMask
{
    /// <summary>A mask for <paramref name="encoder"/>'s tokens of windows that are <paramref name="samples"/> long.</summary>
    public static TokenMask Draw(BatchRandom random, Encoder encoder, int samples) =>
        Thin(random, encoder.TokensAtATime, encoder.MaskableTokens(samples) / encoder.TokensAtATime);

    internal static TokenMask Thin(BatchRandom random, int channels, int tokens)
    {
        var kept = Array.ConvertAll(random.PerSample(), sample => DrawKept(sample, channels, tokens));
        return new TokenMask(channels * tokens, kept);
    }

    private static int[] DrawKept(RandomSource random, int channels, int tokens)
    {
        var kept = new List<int>();
        for (var channel = 0; channel < channels; channel++)
        {
            var shuffled = random.Permutation(tokens);
            var count = Math.Max(1, (tokens / 2) + random.Next((tokens + 1) / 2));
            var firstToken = channel * tokens;
            kept.AddRange(shuffled.Take(count).Order().Select(token => firstToken + token));
        }

        return [.. kept];
    }
}
