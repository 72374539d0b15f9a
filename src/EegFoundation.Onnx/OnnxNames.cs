namespace EegFoundation.Onnx;

/// <summary>The input and the outputs of an exported file.</summary>
internal static class OnnxNames
{
    public const string Windows = "windows", Embedding = "embedding", Probabilities = "probabilities", Value = "value";
}
