using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.SeqClr;

/// <summary>SeqCLR's recurrent encoder (Mohsenvand et al. 2020, figure 4A): GRUs at three rates, then residual GRUs.</summary>
internal sealed class RecurrentSeqClr : SeqClrEncoder
{
    private readonly ModuleList<GRU> branches;
    private readonly Linear join;
    private readonly ModuleList<LayerNorm> norms;
    private readonly ModuleList<GRU> blocks;
    private readonly Linear output;

    public RecurrentSeqClr(SeqClrEncoderOptions options, SignalShape input)
        : base(options, input, options.Scaled(128))
    {
        var widths = new[] { 256, 128, 64 }.Select(options.Scaled).ToList();
        var width = options.Scaled(128);
        var levels = Enumerable.Range(0, options.Blocks ?? 2);
        branches = nn.ModuleList([.. widths.Select(size => nn.GRU(1, size, batchFirst: true))]);
        join = nn.Linear(widths.Sum(), width);
        norms = nn.ModuleList([.. levels.Select(_ => nn.LayerNorm(width))]);
        blocks = nn.ModuleList([.. levels.Select(_ => nn.GRU(width, width, batchFirst: true))]);
        output = nn.Linear(width, Outputs);
    }

    public override int MinSamples => 4;

    internal override IEnumerable<nn.Module> Layers() =>
        [branches, join, .. norms.Zip(blocks).SelectMany(level => new nn.Module[] { level.First, level.Second }), output];

    protected override (Tensor Hidden, Tensor Output) Run(Tensor windows)
    {
        var rates = new List<Tensor>();
        foreach (var (level, branch) in branches.Index())
        {
            var downsampled = LstmProjector.Shorten(windows.transpose(1, 2), level);
            var upsampled = States(branch, downsampled).repeat_interleave(1 << level, 1);
            rates.Add(upsampled.narrow(1, 0, windows.shape[2]));
        }

        var hidden = join.call(cat(rates, 2)).relu();
        foreach (var (norm, block) in norms.Zip(blocks))
        {
            var residual = States(block, norm.call(hidden));
            hidden = hidden + residual;
        }

        return (hidden, output.call(hidden));
    }

    private static Tensor States(GRU layer, Tensor steps) => Autocast.Outside(steps, exact => layer.call(exact, null).Item1);
}
