using EegFoundation.Encoders;
using EegFoundation.Runtime;
using Microsoft.ML.OnnxRuntime;
using TorchSharp;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Onnx;

/// <summary>Holds a file's outputs in ONNX Runtime against the model's own, on noise.</summary>
internal static class ExportCheck
{
    /// <summary>For outputs up to 1. Single precision keeps only so many digits, so it grows with larger ones.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>Gives the largest difference, or throws. <paramref name="path"/> is named in the error.</summary>
    public static double Run(byte[] file, ModelGraph model, string path, RunContext context)
    {
        try
        {
            using var session = Sessions.Open(file, context.Threads);
            return Shapes(model).Max(shape =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                return Compare(session, model, shape, path);
            });
        }
        catch (OnnxRuntimeException error)
        {
            throw new EegFoundationException($"{path}: is not written, since ONNX Runtime cannot run it: {error.Message}", error);
        }
    }

    private static long[][] Shapes(ModelGraph model)
    {
        var (channels, samples) = (model.ChannelAxis.Length, model.Samples);
        var otherLength = model.SampleAxis.Length
            ?? new[] { (samples * 2 / 3) | 1, samples - 1, samples + 1 }.First(model.Encoder.TakesWhole);
        return [[1, channels ?? 1, samples], [7, channels ?? 2, samples], [2, channels ?? 3, otherLength]];
    }

    private static double Compare(InferenceSession session, ModelGraph model, long[] shape, string path)
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        var random = new RandomSource(shape[0]);
        float[] noise = [.. Enumerable.Range(0, (int)(shape[0] * shape[1] * shape[2])).Select(_ => (float)random.Normal())];
        using var input = OrtValue.CreateTensorValueFromMemory(noise, shape);
        using var options = new RunOptions();
        using var outputs = session.Run(options, [OnnxNames.Windows], [input], model.Outputs);

        var largest = 0.0;
        foreach (var (name, output, expected) in model.Outputs.Zip(outputs, model.Expected(tensor(noise, shape))))
        {
            var actual = tensor(output.GetTensorDataAsSpan<float>().ToArray(), output.GetTensorTypeAndShape().Shape);
            var difference = actual.shape.SequenceEqual(expected.shape) ? (actual - expected).abs().max().ToDouble() : double.NaN;
            if (!(difference <= Tolerance * Math.Max(1, expected.abs().max().ToDouble())))
            {
                throw new EegFoundationException(
                    Invariant($"{path}: is not written, since its '{name}' differs from the model's by {difference:G2} ")
                        + $"for windows of [{string.Join(", ", shape)}].");
            }

            largest = Math.Max(largest, difference);
        }

        return largest;
    }
}
