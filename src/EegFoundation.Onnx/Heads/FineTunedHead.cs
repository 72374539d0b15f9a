using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Onnx.Encoders;
using EegFoundation.Onnx.Graphs;
using static TorchSharp.torch;

namespace EegFoundation.Onnx.Heads;

/// <summary>The head that was trained together with the encoder.</summary>
internal sealed class FineTunedHead(Predictor predictor, ClassificationTask network)
    : HeadGraph(predictor, new Weights(network.state_dict()))
{
    protected override bool SeesSequences => network.SequenceLength > 1;

    public override Value Build(EncoderGraph encoder, WindowGraph features) =>
        Answers(encoder.Head(SeesSequences ? features.MeanToken() : features.Embedding(), Weights.Of("head")));

    public override Tensor Expected(Tensor windows)
    {
        network.eval();
        return network.Answers(windows, parts: 1);
    }
}
