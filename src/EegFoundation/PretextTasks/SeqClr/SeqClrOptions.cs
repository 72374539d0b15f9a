using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.SeqClr;

/// <summary>
/// SeqCLR (Mohsenvand et al. 2020): NT-Xent between two augmented views of one channel, through a BiLSTM projector over the
/// tokens.
/// </summary>
[ConfigName("seqclr")]
public sealed record SeqClrOptions : PretextTaskOptions
{
    /// <summary>The temperature of the softmax; 0.05 by default.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.05;

    /// <summary>The width of the projector's first BiLSTM; 256 by default.</summary>
    [Range(2, 4096)]
    public int ProjectorWidth { get; init; } = 256;

    /// <summary>
    /// Whether channels with a common reference are recombined into new ones, for an encoder that takes one; on by default.
    /// </summary>
    public bool Recombine { get; init; } = true;

    /// <summary>
    /// Applied to each view; by default two of the paper's six, with gains that are log-uniform where its are uniform.
    /// </summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } =
    [
        new OneOf
        {
            Count = 2,
            Choices = [new AmplitudeScale(), new TimeShift(), new DcShift(), new ZeroMask(), new GaussianNoise(), new BandStop()],
        },
    ];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new SeqClrTask(this, encoder);
}
