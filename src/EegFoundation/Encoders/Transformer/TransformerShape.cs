using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.Transformer;

internal sealed record TransformerShape(
    int Layers, int Width, int Heads, int FeedForward, double Dropout, NormPlacement Norm, Activation Activation)
{
    public AttentionKind Attention { get; init; }

    /// <summary>For Linformer, the rows that it projects to and the most tokens that it projects from.</summary>
    public (int Rows, int Tokens) Projection { get; init; }

    public IEnumerable<ValidationResult> Faults(int? featureLayer)
    {
        if (Width % Heads != 0)
        {
            yield return new($"width is {Width}; it must be a multiple of the {Heads} heads.");
        }

        if (featureLayer > Layers)
        {
            yield return new($"feature_layer is {featureLayer}, but there are {Layers} layers.");
        }
    }
}
