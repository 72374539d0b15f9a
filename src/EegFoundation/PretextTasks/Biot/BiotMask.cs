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

    internal static TokenMask Thin(BatchRandom random, int channels, int tokens) =>
        new(
            channels * tokens,
            [
                .. random
                    .PerSample()
                    .Select(sample =>
                        Enumerable
                            .Range(0, channels)
                            .SelectMany(channel =>
                                sample
                                    .Permutation(tokens)
                                    .Take(Math.Max(1, (tokens / 2) + sample.Next((tokens + 1) / 2)))
                                    .Order()
                                    .Select(token => (channel * tokens) + token))
                            .ToArray()),
            ]);
}
