using EegFoundation.Models;
using EegFoundation.Runtime;
using Microsoft.ML.OnnxRuntime;

namespace EegFoundation.Onnx;

/// <summary>An exported file in ONNX Runtime. It prepares raw recordings as its metadata says.</summary>
public sealed class OnnxModel : IDisposable
{
    private readonly ModelReader reader;

    private OnnxModel(InferenceSession session, OnnxMetadata metadata)
    {
        metadata.CheckVersion();
        (Session, Classes, WindowS, reader) = (session, metadata.Classes, metadata.WindowS, metadata.Reader);
    }

    /// <summary>Runs the graph on the CPU. It is disposed with the model.</summary>
    public InferenceSession Session { get; }

    /// <summary>The classes, in the order of the probabilities; none without a classifier, or where labels are numbers.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The length of a window in seconds.</summary>
    public double WindowS { get; }

    /// <summary>Opens a file that <see cref="OnnxExporter"/> wrote. The caller disposes it.</summary>
    public static OnnxModel Load(string path, RunContext? context = null)
    {
        InferenceSession? session = null;
        try
        {
            Placeholder.Refuse(path);
            session = Sessions.Open(File.ReadAllBytes(path), (context ?? new RunContext()).Threads);
            return new OnnxModel(session, new OnnxMetadata(path, session.ModelMetadata.CustomMetadataMap));
        }
        catch (Exception error) when (error is OnnxRuntimeException or IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{path}: cannot be read as ONNX: {error.Message}", error);
        }
        catch
        {
            session?.Dispose();
            throw;
        }
    }

    /// <summary>
    /// A raw file's consecutive windows, preprocessed. Those with a gap or without usable signal are left out.
    /// </summary>
    public PreprocessedWindows ReadWindows(string path, ReadingOptions? options = null, RunContext? context = null) =>
        reader.ReadWindows(path, WindowS, options, context);

    /// <inheritdoc/>
    public void Dispose() => Session.Dispose();
}
