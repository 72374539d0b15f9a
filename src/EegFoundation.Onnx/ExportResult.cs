using static System.FormattableString;

namespace EegFoundation.Onnx;

/// <summary>What an export wrote.</summary>
public sealed class ExportResult
{
    private readonly string summary;

    internal ExportResult(string path, ModelGraph model, double largestDifference)
    {
        (Outputs, LargestDifference) = (model.Outputs, largestDifference);
        summary = $"{path}: takes {OnnxNames.Windows} [batch, {model.ChannelAxis}, {model.SampleAxis}] "
            + $"and gives {string.Join(" and ", Outputs)}. "
            + Invariant($"In ONNX Runtime it differs from the model by at most {largestDifference:0.0e0} on noise.");
    }

    /// <summary>The names of the file's outputs.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>The largest difference between the file's outputs in ONNX Runtime and the model's, on noise.</summary>
    public double LargestDifference { get; }

    /// <inheritdoc/>
    public override string ToString() => summary;
}
