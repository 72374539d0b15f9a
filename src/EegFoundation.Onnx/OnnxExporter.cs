using EegFoundation.Encoders;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Onnx.Encoders;
using EegFoundation.Onnx.Heads;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Onnx;

/// <summary>
/// Writes a model as ONNX. The input <c>windows</c> is preprocessed, <c>[batch, channels, samples]</c>. The outputs are
/// <c>embedding</c> and, with a classifier, <c>probabilities</c>, or <c>value</c> where labels are numbers. A file is written
/// only if ONNX Runtime computes from it what the model does.
/// </summary>
public static class OnnxExporter
{
    // A file holds less than 2 GB, and a parameter takes four bytes.
    private const long MostParameters = 500_000_000;

    /// <summary>Exports a run folder or a model folder, with its classifier if it has one.</summary>
    /// <exception cref="EegFoundationException">The encoder cannot be exported, or the file fails its check.</exception>
    public static ExportResult Export(string modelFolder, string path, RunContext? context = null)
    {
        CheckPath(path);
        context = (context ?? new RunContext()) with { Device = "cpu" };
        if (!File.Exists(Path.Combine(EegModel.Locate(modelFolder), ClassifierConfig.FileName)))
        {
            using var model = EegModel.Load(modelFolder, context);
            return Write(model.Encoder, model.Reader, null, modelFolder, path, context);
        }

        using var predictor = Predictor.Load(modelFolder, context);
        return Write(predictor.Encoder, predictor.Reader, predictor, modelFolder, path, context);
    }

    /// <summary>Exports a model's encoder alone, such as one from <see cref="EegModel.WithFeatures(FeatureOptions)"/>.</summary>
    /// <exception cref="EegFoundationException">The encoder cannot be exported, or the file fails its check.</exception>
    public static ExportResult Export(EegModel model, string path, RunContext? context = null)
    {
        CheckPath(path);
        using var encoder = model.Encoder.Copy();
        encoder.to(CPU);
        return Write(encoder, model.Reader, null, path, path, context ?? new RunContext());
    }

    private static void CheckPath(string path)
    {
        if (!path.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase))
        {
            throw new EegFoundationException($"{path}: the name of an exported model must end in .onnx.");
        }
    }

    private static ExportResult Write(
        Encoder encoder, ModelReader reader, Predictor? predictor, string source, string path, RunContext context)
    {
        encoder.eval();
        var network = EncoderGraph.Of(encoder, source);
        if (encoder.ParameterCount() > MostParameters)
        {
            throw new EegFoundationException($"{source}: is too large for an ONNX file, which holds less than 2 GB.");
        }

        var head = predictor is null ? null : HeadGraph.Of(predictor, warning => context.Warn($"{source}: {warning}"));
        if (head is not null)
        {
            predictor!.WarnOfMissingClasses(source, context);
        }

        var labelled = (int)Math.Round(reader.Data.Labels.WindowS * encoder.Input.RateHz);
        if (head is not null && !encoder.TakesWhole(labelled))
        {
            context.Warn($"{source}: the classifier labels windows that are too short for the encoder to take one alone, "
                + $"so the file has only the output '{OnnxNames.Embedding}'.");
            head = null;
        }

        var model = new ModelGraph(network, head, encoder.TakesWhole(labelled) ? labelled : encoder.Input.Samples);
        var file = model.ToBytes(OnnxMetadata.Of(model, reader, predictor));
        var difference = ExportCheck.Run(file, model, path, context);
        AtomicFile.Write(path, stream => stream.Write(file));
        return new ExportResult(path, model, difference);
    }
}
