using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Onnx.Encoders;
using EegFoundation.Onnx.Graphs;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Onnx.Heads;

/// <summary>Writes the part of a classifier that answers for one window alone.</summary>
internal abstract class HeadGraph(Predictor predictor, Weights weights)
{
    public string OutputName => Predictor.Labels.Numeric ? OnnxNames.Value : OnnxNames.Probabilities;

    public int OutputCount => Predictor.Labels.OutputCount;

    /// <summary>The number of channels, if the classifier takes no other.</summary>
    public virtual int? Channels => null;

    protected Predictor Predictor { get; } = predictor;

    protected Weights Weights { get; } = weights;

    /// <summary>Null if it cannot be exported. It warns wherever the file will not answer as the predictor does.</summary>
    public static HeadGraph? Of(Predictor predictor, Action<string> warn)
    {
        var method = Json.ToNode(predictor.Method).ToString();
        if (predictor.Method is EvaluationMethod.Knn or EvaluationMethod.Custom)
        {
            warn($"the classifier '{method}' cannot be exported, so the file has only the output '{OnnxNames.Embedding}'. "
                + "Fit the method 'linear' for one that can.");
            return null;
        }

        HeadGraph head = predictor.Network is { } network ? new FineTunedHead(predictor, network) : new FrozenHead(predictor);
        if (predictor.Method == EvaluationMethod.Context || head.SeesSequences)
        {
            warn($"the classifier '{method}' also uses a window's neighbours, but the file answers for each window alone, "
                + "so its answers can differ from those of predict.");
        }

        return head;
    }

    /// <summary>Whether the encoder got several neighbouring windows as one signal when the classifier was trained.</summary>
    protected abstract bool SeesSequences { get; }

    /// <summary>[batch, outputs]</summary>
    public abstract Value Build(EncoderGraph encoder, WindowGraph features);

    /// <summary>The same, from the library's own code.</summary>
    public abstract Tensor Expected(Tensor windows);

    /// <summary>Probabilities, or numbers in the labels' unit.</summary>
    protected Value Answers(Value logits)
    {
        var scale = Predictor.Labels.Numeric ? TargetScale.FromTensor(Weights[TargetScale.TensorName]) : null;
        return scale is null ? logits.Softmax() : (logits * scale.Deviation) + scale.Mean;
    }
}
