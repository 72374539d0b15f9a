using EegFoundation.Encoders.EegNet;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class EegNetTests
{
    [Theory]
    [InlineData(8, 50)]
    [InlineData(7, 33)]
    public void Mixing_first_gives_the_outputs_gradients_and_statistics_of_the_plain_layers(int kernel, int samples)
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        using TemporalSpatialFilter tuned = new(5, 3, 2, kernel),
            plain = new(5, 3, 2, kernel);
        TensorState.Copy(tuned.state_dict(), plain.state_dict(), "tuned");
        var (signals, weights) = (randn(4, 5, samples) + 0.5, randn(4, 6, 1, samples));
        Tensor[] outputs = [tuned.call(signals), plain.Plain(signals)];
        Array.ForEach(outputs, output => (output * weights).sum().backward());

        Reference.AssertClose(outputs[1], outputs[0], 1e-4);
        Assert.All(plain.parameters().Zip(tuned.parameters()), pair =>
            Reference.AssertClose(pair.First.grad, pair.Second.grad, 1e-3));
        Assert.All(plain.buffers().Zip(tuned.buffers()), pair => Reference.AssertClose(pair.First, pair.Second));
        tuned.eval();
        Reference.AssertClose(tuned.Plain(signals), tuned.call(signals), 1e-4);
    }

    [Fact]
    public void Training_keeps_the_spatial_filters_and_the_head_within_their_norms()
    {
        using var model = EegModel.Create(Tiny.Store, Catalog.Encoder("eegnet"), context: Tiny.Context);
        var data = LabelledData.Collect(Tiny.Store, Tiny.Split);
        var options = new EvaluationOptions
        {
            Supervised = new()
            {
                Steps = 10,
                BatchSize = 4,
                LearningRate = 1,
            },
        };
        using var network = new FineTuner(data.Labels, options, null, Tiny.Context)
            .Train(
                EvaluationMethod.Supervised,
                model.Encoder,
                data.Select(data.ScoredOf(["sim001"])),
                data.Select([]),
                new RandomSource(0))
            .Network;

        Assert.Equal(1, network.get_parameter("encoder.layers.0.spatial").norm(2, keepdim: true).max().item<float>(), 1e-4);
        Assert.Equal(0.25, network.get_parameter("head.layer.weight").norm(1, keepdim: true).max().item<float>(), 1e-4);
    }
}
