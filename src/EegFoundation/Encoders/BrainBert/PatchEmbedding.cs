using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>Tokens that are patches of the spectrogram, or without one, of the signal.</summary>
internal sealed class PatchEmbedding(Spectrogram? spectrogram, (int Planes, int Height, int Columns) patch) : TokenEmbedding
{
    public override int Features => patch.Planes * patch.Height * patch.Columns;

    public override int MinSamples => spectrogram?.MinSamples(patch.Columns) ?? 1;

    public override bool IsSpectrum => spectrogram is not null;

    public override Tensor Picture(Tensor windows) =>
        CutToMultiple(spectrogram?.Of(windows) ?? windows.unsqueeze(1), patch.Columns);

    public override Tensor Tokens(Tensor picture) => ToPatches(picture, patch.Height, patch.Columns);

    public override nn.Module<Tensor, Tensor> CreateDecoder(int width) =>
        nn.Sequential(
            TwoLayers(width, Features),
            new Reshaping(tokens => FromPatches(tokens, patch, IsSpectrum ? Spectrogram.Bins : patch.Height)));
}
