using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks;

/// <summary>
/// The base of methods that compare two augmented and masked views of each window, such as SimCLR, MoCo, BYOL and SimSiam. A
/// subclass calls <see cref="DrawViews"/> and <see cref="Embed"/>, and adds its heads and its loss.
/// </summary>
/// <param name="options">The settings of the views.</param>
/// <param name="encoder">The encoder to pretrain; the task owns it.</param>
public abstract class TwoViewTask(TwoViewOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    /// <summary>One window, of two channels where the encoder takes one.</summary>
    public override WindowRequest Windows => base.Windows with { ChannelsPerSample = 2 };

    /// <inheritdoc/>
    public override Tensor EmbedView(Batch batch, int view) => Embed(batch, DrawViews(batch, view), Encoder)[0];

    /// <summary>Each view's embeddings by <paramref name="network"/>, such as a teacher: <c>[batch, width]</c>.</summary>
    protected static Tensor[] Embed(Batch batch, Views views, Encoder network) =>
        views.Masks is null ? network.EmbedAll(views.Signals) : network.EmbedMasked(views.Signals, views.Masks, batch.Random);

    /// <summary>Augments the views with these numbers, usually 0 and 1, and then draws a mask for each.</summary>
    protected Views DrawViews(Batch batch, params int[] views)
    {
        var signals = views.Select(view => Augment(batch, view)).ToList();
        var masks = new List<TokenMask>();
        foreach (var view in signals)
        {
            if (DrawMask(batch, view) is { } mask)
            {
                masks.Add(mask);
            }
        }

        var allAreMasked = masks.Count == signals.Count;
        return new Views(signals, allAreMasked ? masks : null);
    }

    /// <summary>One view's signals; by default its channel, after the options' augmentations.</summary>
    protected virtual Tensor Augment(Batch batch, int view) =>
        Augmentation.ApplyAll(options.Augmentations, ChannelOf(batch, view));

    /// <summary>The mask of one view's <paramref name="signals"/>. Null, for every view alike, masks nothing.</summary>
    protected virtual TokenMask? DrawMask(Batch batch, Tensor signals)
    {
        var tokens = Encoder.MaskableTokens((int)signals.shape[^1]);
        return options.MaxMaskRate == 0 ? null : TokenMask.Draw(batch.Random, tokens, options.MinMaskRate, options.MaxMaskRate);
    }

    /// <summary>Views of a batch, which several networks can embed alike.</summary>
    /// <param name="signals">Each view's signals.</param>
    /// <param name="masks">Each view's mask, or null for none.</param>
    protected sealed class Views(IReadOnlyList<Tensor> signals, IReadOnlyList<TokenMask>? masks)
    {
        /// <summary>Each view's signals: <c>[batch, channels, samples]</c>.</summary>
        public IReadOnlyList<Tensor> Signals => signals;

        /// <summary>Each view's mask, or null for none.</summary>
        public IReadOnlyList<TokenMask>? Masks => masks;
    }
}
