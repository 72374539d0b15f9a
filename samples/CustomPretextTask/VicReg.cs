using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace CustomPretextTask;

/// <summary>VICReg (Bardes et al. 2022). Each property is a config key, such as <c>task.covariance_weight</c>.</summary>
[ConfigName("vicreg")]
internal sealed record VicRegOptions : PretextTaskOptions
{
    [Range(2, 8192)]
    public int Width { get; init; } = 128;

    public double CovarianceWeight { get; init; } = 0.04;

    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [new AmplitudeScale()];

    protected override PretextTask Create(Encoder encoder) => new VicReg(this, encoder);
}

internal sealed class VicReg(VicRegOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    // A module in a field is trained, moved to the device, saved and resumed without further code.
    private readonly nn.Module<Tensor, Tensor> head =
        nn.Sequential(nn.Linear(encoder.Width, options.Width), nn.GELU(), nn.Linear(options.Width, options.Width));

    public override WindowRequest Windows => WindowRequest.One(options.WindowS) with { ChannelsPerSample = 2 };

    // One row a sample, computed from that sample alone.
    public override Tensor[] Forward(Batch batch) => [head.call(EmbedView(batch, 0)), head.call(EmbedView(batch, 1))];

    public override Tensor EmbedView(Batch batch, int view)
    {
        var signals = Augmentation.ApplyAll(options.Augmentations, ChannelOf(batch, view));
        var mask = TokenMask.Draw(batch.Random, Encoder.MaskableTokens((int)signals.shape[2]), 0.3, 0.9);
        return Encoder.EmbedMasked([signals], [mask], batch.Random)[0];
    }

    // The loss sees the whole batch, even under micro-batches.
    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        nn.functional.mse_loss(outputs[0], outputs[1]) + Spread(outputs[0]) + Spread(outputs[1]);

    // Keeps each dimension's deviation near 1, and the dimensions uncorrelated.
    private Tensor Spread(Tensor projections)
    {
        var centred = projections - projections.mean([0]);
        var covariance = centred.t().mm(centred) / (projections.shape[0] - 1); // [width, width]
        var variance = covariance.diagonal();
        var correlated = (covariance.square().sum() - variance.square().sum()) / options.Width;
        return ((1 - (variance + 1e-4).sqrt()).relu().mean() / 2) + (options.CovarianceWeight * correlated);
    }
}
