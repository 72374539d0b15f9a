using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.SeqClr;

/// <summary>
/// SeqCLR's convolutional encoder (Mohsenvand et al. 2020, figure 4B): three kernels side by side, then residual blocks.
/// </summary>
internal sealed class ConvolutionalSeqClr : SeqClrEncoder
{
    private readonly ModuleList<Sequential> branches;
    private readonly ModuleList<Sequential> blocks;
    private readonly Sequential finish;
    private readonly Sequential output;

    public ConvolutionalSeqClr(SeqClrEncoderOptions options, SignalShape input)
        : base(options, input, (2 * options.Scaled(100)) + options.Scaled(50))
    {
        static Sequential Reflected(int inputs, int outputs, int kernel) =>
            nn.Sequential(
                nn.ReflectionPad2d(((kernel - 1) / 2, kernel / 2, 0, 0)),
                new SignalConvolution(inputs, outputs, kernel, padding: 0));

        var width = Width - Outputs;
        var kernel = options.Kernel;
        MinSamples = kernel + 1;
        branches = nn.ModuleList(
            Reflected(1, options.Scaled(100), 2 * kernel),
            Reflected(1, options.Scaled(100), kernel),
            Reflected(1, options.Scaled(50), kernel / 4));
        blocks = nn.ModuleList([
            .. Enumerable
                .Range(0, options.Blocks ?? 4)
                .Select(_ =>
                    nn.Sequential(
                        new SignalConvolution(width, width, 1),
                        nn.ReLU(),
                        nn.BatchNorm2d(width),
                        Reflected(width, width, kernel))),
        ]);
        finish = nn.Sequential(nn.ReLU(), nn.BatchNorm2d(width));
        output = Reflected(width, Outputs, kernel);
    }

    public override int MinSamples { get; }

    protected override (Tensor Hidden, Tensor Output) Run(Tensor windows)
    {
        var joined = cat([.. branches.Select(branch => branch.call(windows.unsqueeze(2)))], 1); // [batch, width, 1, samples]
        var hidden = finish.call(blocks.Aggregate(joined, (state, block) => state + block.call(state)));
        return (hidden.squeeze(2).transpose(1, 2), output.call(hidden).squeeze(2).transpose(1, 2));
    }
}
