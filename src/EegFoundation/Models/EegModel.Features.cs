using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Models;

public sealed partial class EegModel
{
    /// <summary>
    /// A copy with the same weights that takes other features: from another layer, or with its channels combined in another way.
    /// The caller disposes it.
    /// </summary>
    public EegModel WithFeatures(FeatureOptions features) => WithFeatures(features, "features");

    /// <summary>
    /// One preprocessed window of a raw file, on the encoder's device and as it takes it: <c>[1, channels, samples]</c>, or
    /// <c>[channels, 1, samples]</c> if it takes one channel at a time. It belongs to the caller's dispose scope.
    /// </summary>
    /// <param name="path">The recording.</param>
    /// <param name="onsetS">The window's start, in seconds from the first sample.</param>
    /// <param name="windowS">Its length; by default that of the pretraining windows.</param>
    /// <param name="options">How the file is read.</param>
    /// <param name="context">Warnings and cancellation.</param>
    public Tensor ReadWindow(
        string path, double onsetS, double? windowS = null, ReadingOptions? options = null, RunContext? context = null) =>
        SettingNames.InCode.Reword(context ?? new RunContext(), reworded =>
        {
            var seconds = windowS ?? (Config.Input.Samples / Config.Input.RateHz);
            Options.Validate(new LabelOptions { WindowS = seconds }, "");
            var prepared = Prepare(path, options ?? new ReadingOptions(), reworded);
            var window = (double.IsFinite(onsetS) ? WindowGrid.At(prepared, onsetS, seconds) : null)
                ?? throw new EegFoundationException(
                    FormattableString.Invariant($"{path}: has no {seconds} s of usable signal from {onsetS} s on."));

            using var scope = NewDisposeScope();
            var signals = new WindowFeatures(prepared.Samples(seconds), Config.Input.Montage, CPU, reworded)
                .Compute([window], read => read);
            signals = Encoder.Options.TakesOneChannel ? signals.transpose(0, 1) : signals;
            return signals.to(Encoder.Device()).MoveToOuterDisposeScope();
        });

    /// <summary>
    /// All windows of a raw file that <c>Embed</c> would embed, filtered, resampled and scaled, with their channels in the
    /// model's order. They are <paramref name="windowS"/> long, by default as its run's labelled ones.
    /// </summary>
    public PreprocessedWindows ReadWindows(
        string path, double? windowS = null, ReadingOptions? options = null, RunContext? context = null) =>
        Reader.ReadWindows(path, windowS, options, context);

    internal EegModel WithFeatures(FeatureOptions features, string section)
    {
        var config = features.Over(Config, section);
        var encoder = config.Encoder.Build(config.Input);
        encoder.to(Encoder.Device());
        TensorState.Copy(Encoder.state_dict(), encoder.state_dict(), encoder.GetName());
        return new EegModel(config, encoder);
    }

    /// <summary>The usable channels that are read from a file where no montage is asked for.</summary>
    internal IReadOnlyList<string> ChannelsIn(string path, ReadingOptions options, RunContext context) =>
        SettingNames.InCode.Reword(context, reworded =>
            Prepare(path, options, reworded, Reader with { Montage = null }).ChannelNames.ToList());

    private PreparedRecording Prepare(string path, ReadingOptions options, RunContext context, ModelReader? reader = null)
    {
        reader ??= Reader;
        var (recording, rest) = reader.Open(path, options, context);
        using (recording)
        {
            return reader.Prepare(recording, rest, context);
        }
    }
}
