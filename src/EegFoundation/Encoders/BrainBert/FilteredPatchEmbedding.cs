using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>Patches of 16 samples and 4 temporal filters, over all channels.</summary>
internal sealed class FilteredPatchEmbedding : TokenEmbedding
{
    private const int Filters = 8,
        Height = 4,
        Columns = 16;
    private readonly Sequential filter = nn.Sequential(
        new SignalConvolution(1, Filters, 64, bias: false),
        nn.BatchNorm2d(Filters));
    private readonly int channels;

    public FilteredPatchEmbedding(int channels)
    {
        this.channels = channels;
        RegisterComponents();
    }

    public override int Features => channels * Height * Columns;

    public override int MinSamples => Columns;

    public override Tensor Picture(Tensor windows) => CutToMultiple(windows.unsqueeze(1), Columns);

    public override Tensor Tokens(Tensor picture) => ToPatches(filter.call(picture).transpose(1, 2), Height, Columns);

    public override nn.Module<Tensor, Tensor> CreateDecoder(int width) =>
        nn.Sequential(
            TwoLayers(width, Features),
            new Reshaping(tokens => FromPatches(tokens, (channels, Height, Columns), Filters).transpose(2, 3)),
            nn.Linear(Filters, 1),
            new Reshaping(values => values.permute(0, 3, 1, 2)));
}
