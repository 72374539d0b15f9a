using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>
/// LaBraM's temporal encoder, which CBraMod took over: three times a convolution inside each patch, a group norm and GELU. The
/// norms take their statistics over all channels and patches of a window together.
/// </summary>
internal sealed class ConvolutionStem : nn.Module<Tensor, Tensor>
{
    private readonly GridConvolution conv1;
    private readonly GroupNorm norm1;
    private readonly GridConvolution conv2;
    private readonly GroupNorm norm2;
    private readonly GridConvolution conv3;
    private readonly GroupNorm norm3;

    public ConvolutionStem(int filters, int groups, int kernel, int stride)
        : base(nameof(ConvolutionStem))
    {
        conv1 = new GridConvolution(1, filters, (1, kernel), stride);
        norm1 = Norm(groups, filters);
        conv2 = new GridConvolution(filters, filters, (1, 3));
        norm2 = Norm(groups, filters);
        conv3 = new GridConvolution(filters, filters, (1, 3));
        norm3 = Norm(groups, filters);
        RegisterComponents();
    }

    /// <summary>How many values each filter gives for a patch.</summary>
    public static int Steps(int patchSamples, int stride) => ((patchSamples - 1) / stride) + 1;

    /// <summary>[batch, channels, patches, samples] to [batch, channels, patches, filters, steps].</summary>
    public override Tensor forward(Tensor patches)
    {
        var maps = patches.flatten(1, 2).unsqueeze(1);
        maps = nn.functional.gelu(norm1.call(conv1.call(maps).contiguous()));
        maps = nn.functional.gelu(norm2.call(conv2.call(maps).contiguous()));
        maps = nn.functional.gelu(norm3.call(conv3.call(maps).contiguous()));
        return maps.transpose(1, 2).unflatten(1, patches.shape[1..3]);
    }

    private static GroupNorm Norm(int groups, int filters)
    {
        // TorchSharp leaves a group norm's parameters as whatever was in memory.
        var norm = nn.GroupNorm(groups, filters);
        nn.init.ones_(norm.weight);
        nn.init.zeros_(norm.bias);
        return norm;
    }
}
