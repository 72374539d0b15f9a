using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks;

internal abstract class TwoViewTask(TwoViewOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    public override WindowRequest Windows => base.Windows with { ChannelsPerSample = 2 };

    public override Tensor EmbedView(Batch batch, int view) => Embed(batch, Draw(batch, view), Encoder)[0];

    /// <summary>Linear layers from one width to the next, with ReLU between them, after batch norm if asked.</summary>
    protected static Sequential Perceptron(bool batchNorm, params int[] widths) =>
        nn.Sequential(
            widths
                .Skip(1)
                .SelectMany(
                    (width, layer) =>
                        (nn.Module<Tensor, Tensor>[])
                            [
                                .. layer > 0 && batchNorm
                                    ? [nn.BatchNorm1d(widths[layer])]
                                    : Array.Empty<nn.Module<Tensor, Tensor>>(),
                                .. layer > 0 ? [nn.ReLU()] : Array.Empty<nn.Module<Tensor, Tensor>>(),
                                nn.Linear(widths[layer], width),
                            ]));

    protected Views Draw(Batch batch, params int[] views)
    {
        Tensor[] signals = [.. views.Select(view => Augmentation.ApplyAll(options.Augmentations, ChannelOf(batch, view)))];
        var tokens = Encoder.MaskableTokens((int)batch.Signals.shape[^1]);
        return new Views(
            signals,
            options.MaxMaskRate == 0
                ? null
                : [.. views.Select(_ => TokenMask.Draw(batch.Random, tokens, options.MinMaskRate, options.MaxMaskRate))]);
    }

    protected static Tensor[] Embed(Batch batch, Views views, Encoder network) =>
        views.Masks is null ? network.EmbedAll(views.Signals) : network.EmbedMasked(views.Signals, views.Masks, batch.Random);

    protected sealed record Views(Tensor[] Signals, TokenMask[]? Masks);
}
