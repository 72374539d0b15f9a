using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// BIOT (Yang, Westover and Sun 2023) as the Beacon Biosignals thesis uses it (section 5.1.1, figure 8): the frames of all
/// channels in one sequence, each with its channel's embedding.
/// </summary>
internal class BiotEncoder : TransformerEncoder
{
    private protected readonly Parameter? channels;

    public BiotEncoder(BiotEncoderOptions options, SignalShape input, bool taper = true, bool finalNorm = true)
        : base(options, input, taper, finalNorm)
    {
        HasFixedLength = options.Attention == AttentionKind.Linformer;
        channels = options.ChannelEmbedding ? nn.Parameter(randn(Channels, Width)) : null;
    }

    public sealed override bool HasFixedLength { get; }

    protected override Tensor PlaceCodes(int frames, Device device) =>
        channels is null
            ? base.PlaceCodes(frames, device)
            : channels.unsqueeze(1) + PositionCode.Sinusoidal(frames, Width, device);
}
