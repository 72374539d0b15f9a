using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Bendr;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.Bendr;

/// <summary>
/// BENDR's objective (Kostas et al. 2021): at each masked token, the transformer must pick the true features out of others from
/// the same window. It needs the <c>bendr</c> encoder. Only masked tokens are scored, and a token is never its own negative.
/// </summary>
public sealed record BendrOptions : PretextTaskOptions
{
    /// <summary>The chance that a masked span starts at a token; 0.065 by default.</summary>
    [Range(0.001, 1)]
    public double StartProbability { get; init; } = 0.065;

    /// <summary>Tokens in a span; 10 by default.</summary>
    [Range(1, 10_000)]
    public int Span { get; init; } = 10;

    /// <summary>
    /// Whether each window has exactly one span, at a random place, as in the MAEEG paper's study of long masks; off by default.
    /// <see cref="StartProbability"/> is then unused.
    /// </summary>
    public bool SingleSpan { get; init; }

    /// <summary>Whether masked tokens become noise, as in the MAEEG paper; by default they become one learned vector.</summary>
    public bool MaskWithNoise { get; init; }

    /// <summary>Negatives for each masked token; 20 by default.</summary>
    [Range(1, 4096)]
    public int Negatives { get; init; } = 20;

    /// <summary>The temperature of the softmax; 0.1 by default.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.1;

    /// <summary>The weight of the features' mean square in the loss; 1 by default.</summary>
    [Range(0, 1000d)]
    public double FeaturePenalty { get; init; } = 1;

    /// <summary>What the convolutions' gradient is multiplied by; 0.1 by default.</summary>
    [Range(0, 1d, MinimumIsExclusive = true)]
    public double GradientScale { get; init; } = 0.1;

    /// <summary>
    /// The weight of a second term, which is ours: the squared error of each token's log amplitude in eight bands from 1 to
    /// 40 Hz. 0 by default.
    /// </summary>
    [Range(0, 1000d)]
    public double BandPowerWeight { get; init; }

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder)
    {
        var network = Require<BendrEncoder>(encoder, "bendr");
        var tokens = BendrEncoder.TokenCount((long)Math.Round(WindowS * encoder.Input.RateHz));
        return SingleSpan && Span >= tokens
            ? throw new EegFoundationException($"task.span is {Span}, which would hide all of a window's {tokens} tokens.")
            : new BendrTask(this, network);
    }
}
