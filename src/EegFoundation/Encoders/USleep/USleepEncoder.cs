using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.USleep;

/// <summary>
/// U-Sleep (Perslev et al. 2021): a U-Net. Each level down halves the rate; each level up doubles it, and merges in the
/// features of the level down that had that rate.
/// </summary>
internal sealed class USleepEncoder : Encoder
{
    private readonly ModuleList<Sequential> down = [];
    private readonly ModuleList<Sequential> up = [];
    private readonly ModuleList<Sequential> merge = [];
    private readonly Sequential bottom;
    private readonly SignalConvolution? dense;
    private readonly double dropout;

    public USleepEncoder(USleepOptions options, SignalShape input)
        : base(options, input)
    {
        var widths = options.Widths();
        for (var level = 0; level < widths.Length - 1; level++)
        {
            down.Add(Block(level == 0 ? Channels : widths[level - 1], widths[level], options.Kernel));
            up.Add(Block(widths[level + 1], widths[level], 2));
            merge.Add(Block(2 * widths[level], widths[level], options.Kernel));
        }

        bottom = Block(widths[^2], widths[^1], options.Kernel);
        dense = options.Variant == USleepVariant.Original ? Glorot(new SignalConvolution(widths[0], widths[0], 1)) : null;
        dropout = options.Dropout;
        TokenWidth = widths[0];
        Width = dense is null ? widths[..^1].Sum() : widths[0];
    }

    public override int Width { get; }

    public override int TokenWidth { get; }

    public override Tensor Tokens(Tensor windows)
    {
        var top = Decode(windows)[^1];
        var features = dense is null ? top : dense.call(top).tanh();
        return features.squeeze(2).transpose(1, 2);
    }

    public override Tensor Embed(Tensor windows) =>
        dense is null ? cat([.. Decode(windows).Select(MeanOverTime)], 1) : base.Embed(windows);

    public override nn.Module<Tensor, Tensor> CreateHead(int features, int classes) =>
        dense is null
            ? base.CreateHead(features, classes)
            : nn.Sequential(Glorot(nn.Linear(features, classes)), nn.ELU(), Glorot(nn.Linear(classes, classes)));

    internal override IEnumerable<nn.Module> Layers() =>
        [
            .. down,
            bottom,
            .. up.Zip(merge).Reverse().SelectMany(level => new[] { level.First, level.Second }),
            .. children().OfType<SignalConvolution>(),
        ];

    // The output of each decoder level, [batch, width, 1, time], from the deepest up.
    private List<Tensor> Decode(Tensor windows)
    {
        var state = windows.unsqueeze(2);
        var skips = new Stack<(Tensor Features, long Padding)>();
        var outputs = new List<Tensor>();
        foreach (var block in down)
        {
            state = block.call(state);
            var padding = state.shape[3] % 2;
            skips.Push((padding == 0 ? state : nn.functional.pad(state, [1, 0]), padding));
            state = nn.functional.max_pool2d(skips.Peek().Features, [1L, 2]);
        }

        state = HashedDropout.Apply(bottom.call(state), training ? dropout : 0);
        for (var level = down.Count - 1; level >= 0; level--)
        {
            var (skip, padding) = skips.Pop();
            var raised = up[level].call(nn.functional.interpolate(state, [1, 2 * state.shape[3]]));
            var excess = raised.shape[3] - skip.shape[3];
            state = merge[level].call(cat([skip, excess == 0 ? raised : raised.narrow(3, (excess + 1) / 2, skip.shape[3])], 1));
            outputs.Add(padding == 0 ? state : state.narrow(3, padding, skip.shape[3] - padding));
        }

        return outputs;
    }

    // With the filters last, as they are in memory, so that the gradient is laid out like the one that it is added to.
    private static Tensor MeanOverTime(Tensor level) => level.permute(0, 2, 3, 1).mean([1, 2]);

    // The activation comes before the norm, as in the authors' code.
    private static Sequential Block(int inputs, int outputs, int kernel) =>
        nn.Sequential(Glorot(new SignalConvolution(inputs, outputs, kernel)), new VectorElu(), new NarrowBatchNorm(outputs));

    private static T Glorot<T>(T layer)
        where T : nn.Module
    {
        layer.Initialize(weight => nn.init.xavier_uniform_(weight));

        return layer;
    }
}
