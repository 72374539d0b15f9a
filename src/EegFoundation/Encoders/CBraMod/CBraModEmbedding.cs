using EegFoundation.Encoders.Published;
using EegFoundation.Kernels;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.CBraMod;

/// <summary>
/// CBraMod's patch encoding, the sum of a time-domain and a frequency-domain branch, and its asymmetric conditional positional
/// encoding: a depthwise convolution that reaches far across channels and less far in time.
/// </summary>
internal sealed class CBraModEmbedding : nn.Module<Tensor, Tensor>
{
    private const int ChannelTaps = 19, PatchTaps = 7;
    private readonly ConvolutionStem stem;
    private readonly Dense spectral;
    private readonly GridConvolution positions;

    public CBraModEmbedding(CBraModOptions options)
        : base(nameof(CBraModEmbedding))
    {
        var width = options.Shape.Width;
        stem = new(options.StemFilters, CBraModOptions.StemGroups, CBraModOptions.StemKernel, CBraModOptions.StemStride);
        spectral = new Dense((options.PatchSamples / 2) + 1, width);
        positions = new GridConvolution(width, width, (ChannelTaps, PatchTaps), groups: width);
        RegisterComponents();
    }

    /// <summary>[batch, channels, patches, samples] to [batch, channels, patches, width].</summary>
    public override Tensor forward(Tensor patches)
    {
        using var scope = NewDisposeScope();
        var inTime = stem.call(patches).flatten(3); // all steps of the first filter, then of the next
        var inFrequency = spectral.call(fft.rfft(patches).abs() / patches.shape[3]);
        var grid = inTime + inFrequency;
        return (grid + positions.call(grid.permute(0, 3, 1, 2)).permute(0, 2, 3, 1)).MoveToOuterDisposeScope();
    }
}
