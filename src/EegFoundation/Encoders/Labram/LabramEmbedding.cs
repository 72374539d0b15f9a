using EegFoundation.Encoders.Published;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Labram;

/// <summary>LaBraM's temporal encoder, its temporal and spatial embeddings, and the class token before them.</summary>
internal sealed class LabramEmbedding : nn.Module<Tensor, Tensor>
{
    private const double InitialDeviation = 0.02;
    private readonly long[] rows;
    private readonly ConvolutionStem stem;
    private readonly Parameter cls;
    private readonly Parameter channels;
    private readonly Parameter times;

    public LabramEmbedding(LabramOptions options, long[] rows)
        : base(nameof(LabramEmbedding))
    {
        Parameter Table(int count) => nn.Parameter(randn(1, count, options.Shape.Width).mul_(InitialDeviation));
        this.rows = rows;
        stem = new(options.StemFilters, LabramOptions.StemGroups, LabramOptions.StemKernel, LabramOptions.StemStride);
        cls = Table(1);
        channels = Table(1 + (options.ChannelRows ?? options.Table.Count));
        times = Table(options.TimeRows);
        RegisterComponents();
    }

    /// <summary>[batch, channels, patches, samples] to [batch, 1 + channels * patches, width].</summary>
    public override Tensor forward(Tensor patches)
    {
        using var scope = NewDisposeScope();
        var features = stem.call(patches).transpose(3, 4).flatten(3); // all filters at the first step, then at the next
        var ofChannel = channels.index_select(1, tensor(rows, device: patches.device)).unsqueeze(2);
        var ofTime = times.narrow(1, 0, patches.shape[2]).unsqueeze(1);
        var tokens = (features + ofChannel + ofTime).flatten(1, 2);
        var classToken = (cls + channels.narrow(1, 0, 1)).expand(patches.shape[0], -1, -1);
        return cat([classToken, tokens], 1).MoveToOuterDisposeScope();
    }
}
