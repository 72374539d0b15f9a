using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Onnx.Encoders;
using EegFoundation.Onnx.Graphs;
using static TorchSharp.torch;

namespace EegFoundation.Onnx.Heads;

/// <summary>A linear layer on frozen features. Their standardisation is already part of its weights.</summary>
internal sealed class FrozenHead(Predictor predictor) : HeadGraph(predictor, new Weights(predictor.Frozen!.State))
{
    public override int? Channels =>
        Predictor.Method == EvaluationMethod.PerChannel && Weights["weight"].shape[0] is > 1 and var count ? (int)count : null;

    protected override bool SeesSequences =>
        Predictor.Method is not (EvaluationMethod.PerToken or EvaluationMethod.PerChannel)
        && FrozenFeatures.SequenceLength(Predictor.Encoder, Predictor.Labels) > 1;

    public override Value Build(EncoderGraph encoder, WindowGraph features)
    {
        var pooled = SeesSequences ? features.MeanToken() : features.Embedding();
        return Predictor.Method switch
        {
            EvaluationMethod.PerToken => MeanOverParts(features.Tokens()),
            EvaluationMethod.PerChannel => MeanOverParts(features.ChannelEmbeddings()),
            EvaluationMethod.LinearSgd when !Predictor.Labels.Numeric => MeanOverParts(pooled.Unsqueeze(1)),
            _ => Answers(pooled.Linear(Weights)),
        };
    }

    public override Tensor Expected(Tensor windows) =>
        Predictor.Frozen!.Probabilities(
            Predictor.Method switch
            {
                EvaluationMethod.PerToken => Predictor.Encoder.TokensOfWhole(windows),
                EvaluationMethod.PerChannel => Predictor.Encoder.EmbedChannels(windows),
                _ when SeesSequences => Predictor.Encoder.EmbedParts(windows, 1).squeeze(1),
                _ => Predictor.Encoder.EmbedWhole(windows),
            });

    // Parts are [batch, parts, width], and the weight is [1 or parts, classes, width].
    private Value MeanOverParts(Value parts)
    {
        var products = parts.Unsqueeze(2).MatMul(parts.Graph.Constant(Weights["weight"].transpose(1, 2))).Squeeze(2);
        return (products + parts.Graph.Constant(Weights["bias"])).Softmax().Mean(1);
    }
}
