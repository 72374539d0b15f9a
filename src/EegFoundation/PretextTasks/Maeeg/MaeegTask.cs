using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.Bendr;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Maeeg;

/// <summary>
/// MAEEG (Chien et al. 2022, section 3.2 and figure 1B): the signal is rebuilt from features that are masked in chunks.
/// <see cref="MaeegLoss"/> gives the formula.
/// </summary>
internal sealed class MaeegTask(MaeegOptions options, BendrEncoder network) : PretextTask(options, network)
{
    private const int FigureWindows = 3;
    private readonly Linear narrow = nn.Linear(network.ContextWidth, network.Filters);
    private readonly ConvTranspose1d temporal =
        nn.ConvTranspose1d(network.Filters, network.Filters, BendrEncoder.SamplesPerToken);
    private readonly Linear spatial = nn.Linear(network.Filters, network.Channels);
    private readonly BandPowerHead? bandPower =
        options.BandPowerWeight > 0 ? new BandPowerHead(network.ContextWidth, network.Channels) : null;

    public override bool LooksAcrossBatch => false;

    private BendrEncoder Network => (BendrEncoder)Encoder;

    public override Tensor[] Forward(Batch batch)
    {
        var context = Network.Contextualize(MaskedFeatures(batch, Mask(batch)));
        var losses = MaeegLoss.Compute(Reconstruct(batch, context), batch.Signals);
        return [bandPower is null ? losses : losses + (options.BandPowerWeight * bandPower.Errors(context, batch))];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => outputs[0].mean();

    /// <summary>
    /// [batch, tokens, filters] to [batch, channels, tokens * 96]. Both layers are linear and their kernels do not overlap, so
    /// they are multiplied out first, which spares a signal as wide as the filters.
    /// </summary>
    public Tensor Decode(Tensor context)
    {
        var kernel = spatial.weight!.matmul(temporal.weight!); // [filters, channels, samples a token]
        var pieces = context.matmul(kernel.flatten(1)).unflatten(2, kernel.shape[1..]); // [batch, tokens, channels, 96]
        return pieces.transpose(1, 2).flatten(2) + spatial.call(temporal.bias!).unsqueeze(1);
    }

    internal override IEnumerable<TaskFigure> Figures(Batch batch)
    {
        var mask = Mask(batch);
        var attention = new List<Tensor>();
        var context = Network.Context.Forward(MaskedFeatures(batch, mask), Network.Depth, attention);
        var signals = batch.Signals.select(1, 0);
        var rebuilt = Reconstruct(batch, context).select(1, 0);

        // The loss ignores amplitude, so the reconstruction is scaled to fit by least squares.
        var fitted = (rebuilt * (rebuilt * signals).sum(1, keepdim: true) / rebuilt.square().sum(1, keepdim: true)).ToRows();
        var tokenS = BendrEncoder.SamplesPerToken / batch.RateHz;
        TracePanel Panel(float[] signal, int row) =>
            new([("signal", signal), ("reconstruction", fitted[row])], MaskedRanges(mask, row, tokenS));
        var panels = signals.ToRows().Take(FigureWindows).Select(Panel);
        return
        [
            new TraceFigure("reconstruction", "Reconstruction of the first channel", batch.RateHz, [.. panels]),
            new MapFigure(
                "attention",
                "Attention in the first window, mean over heads",
                mask.Tokens * tokenS,
                [.. attention.Select((weights, layer) => ($"layer {layer + 1}", weights[0].ToRows()))]),
        ];
    }

    // The gaps before, between and after a window's kept tokens.
    private static List<TimeRange> MaskedRanges(TokenMask mask, int row, double tokenS)
    {
        var ranges = new List<TimeRange>();
        var firstMasked = 0;
        foreach (var kept in mask.Kept[row].Append(mask.Tokens))
        {
            if (kept > firstMasked)
            {
                ranges.Add(new TimeRange(firstMasked * tokenS, kept * tokenS));
            }

            firstMasked = kept + 1;
        }

        return ranges;
    }

    private TokenMask Mask(Batch batch) =>
        ChunkMask.Draw(batch.Random, BendrEncoder.TokenCount(batch.Signals.shape[2]), options.MaskRate, options.MaskChunks);

    private Tensor MaskedFeatures(Batch batch, TokenMask mask)
    {
        var features = Network.Convolve(batch.Signals); // [batch, tokens, filters]
        var noise = batch.Random.Normal(features.shape[1..]) / Math.Sqrt(features.shape[2]);
        return where(mask.ToTensor(features.device).unsqueeze(2), noise, features);
    }

    private Tensor Reconstruct(Batch batch, Tensor context) => Decode(narrow.call(context)).narrow(2, 0, batch.Signals.shape[2]);
}
