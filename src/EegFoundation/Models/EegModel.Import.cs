using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Published;
using EegFoundation.Models.Importing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Models;

public sealed partial class EegModel
{
    private const string Imported = "imported";

    /// <summary>
    /// Makes a model folder, with the authors' preprocessing, from a checkpoint of BIOT, CBraMod or LaBraM in the authors' layout
    /// or braindecode's. Nothing in the checkpoint is executed. The caller disposes the model.
    /// </summary>
    /// <param name="checkpoint">A file of <c>torch.save</c>, or a safetensors file.</param>
    /// <param name="folder">Where the model is written. It must be new or empty.</param>
    /// <param name="channels">The model's montage, in order; by default the authors'.</param>
    /// <param name="context">The device of the result, and warnings.</param>
    public static EegModel Import(
        string checkpoint, string folder, IReadOnlyList<string>? channels = null, RunContext? context = null)
    {
        context ??= new RunContext();
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new EegFoundationException($"{folder}: exists already, and is not overwritten; import into a new folder.");
        }

        CheckMontage(channels, checkpoint);
        WriteImported(checkpoint, folder, channels, warning => context.Warn($"{checkpoint}: {warning}"));
        return Load(folder, context);
    }

    private static void CheckMontage(IReadOnlyList<string>? channels, string checkpoint)
    {
        if (channels is not null && (channels.Count == 0 || channels.Any(string.IsNullOrWhiteSpace)))
        {
            throw new EegFoundationException($"{checkpoint}: the montage needs at least one channel, and a name for each.");
        }

        if (channels?.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new EegFoundationException($"{checkpoint}: the montage names '{twice}' twice.");
        }
    }

    private static void WriteImported(string checkpoint, string folder, IReadOnlyList<string>? channels, Action<string> warn)
    {
        using var scope = NewDisposeScope();
        var content = CheckpointFile.Read(checkpoint);
        try
        {
            var tensors = new MatchedTensors(content);
            var config = ConfigOf(tensors, checkpoint, channels, warn);
            using var model = Untrained(config, CPU);
            tensors.CopyTo(model.Encoder.state_dict());
            model.Config = config;
            if (tensors.Heads.Count > 0)
            {
                warn($"the head on its encoder is not imported: {MatchedTensors.Listed(tensors.Heads)}.");
            }

            model.Save(folder);
        }
        catch (EegFoundationException error)
        {
            throw new EegFoundationException($"{checkpoint}: {error.Message}", error);
        }
    }

    private static ModelConfig ConfigOf(
        MatchedTensors tensors, string checkpoint, IReadOnlyList<string>? channels, Action<string> warn)
    {
        var model = tensors.Model;
        var encoder = Options.Validate(model.Encoder(tensors, warn), "encoder");
        RefuseInflated(encoder.Shape, tensors);

        IReadOnlyList<string> montage = [.. channels ?? model.Montage(tensors)];
        var input = new SignalShape(PublishedModel.RateHz, model.WindowSamples(encoder), montage);
        var data = new DataOptions { Channels = [.. montage.DistinctBy(ChannelName.Canonical)], AnyReference = true };
        return new ModelConfig(ModelConfig.NewestVersion, encoder, input, model.Preprocessing, data, Imported, 0, [])
        {
            Published = new Publication(model.Name, Path.GetFileName(checkpoint), model.Corpora(tensors, checkpoint)),
        };
    }

    // The sizes come from a few axes, and the other tensors are held against them only once the network is built.
    private static void RefuseInflated(PublishedShape shape, MatchedTensors tensors)
    {
        var needed = (long)shape.Width * (((long)shape.Layers * (shape.Width + shape.FeedForward)) + tensors.LongestAxis);
        if (needed > (16 << 20) + (2 * tensors.Values))
        {
            throw new EegFoundationException($"has far too few values for {shape.Layers} layers of width {shape.Width}.");
        }
    }
}
