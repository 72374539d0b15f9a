using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Tests.Evaluation;

public sealed class ChosenFeatureTests : IDisposable
{
    private static readonly SupervisedOptions FewSteps = new() { Steps = 2, BatchSize = 4, Augmentations = [] };
    private static readonly TransformerOptions Network = Tiny.Transformer with { HopS = 5 };
    private readonly TempFolder folder = new();

    private static string Night => Path.Combine(Tiny.Data, "sim004-PSG.edf");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(EvaluationMethod.Knn)]
    [InlineData(EvaluationMethod.PerChannel)]
    [InlineData(EvaluationMethod.Finetune)]
    public void Choices_give_the_scores_and_predictions_of_a_model_that_was_built_with_them(EvaluationMethod method)
    {
        using var plain = Pretrainer.Pretrain(
            Tiny.Store, Tiny.Split, Tiny.Recipe(2) with { Encoder = Network }, context: Tiny.Context);
        using var blank = Create(Network with { FeatureLayer = 1, ChannelPooling = ChannelPooling.Join });
        TensorState.Copy(plain.Encoder.state_dict(), blank.Encoder.state_dict(), "test");
        using var built = new EegModel(blank.Config with { Task = "contrastive" }, blank.Encoder.Copy());
        var options = new EvaluationOptions
        {
            Methods = [method],
            Finetune = FewSteps,
            Supervised = FewSteps,
            PerToken = new() { Steps = 3 },
        };
        (string Scores, float[] Chances) Run(EegModel model, string name, FeatureOptions features)
        {
            var result = Evaluator.Evaluate(
                model, Tiny.Store, Tiny.Split, options with { Features = features }, 0, folder[name], Tiny.Context);
            using var predictor = Predictor.Load(folder[name], Tiny.Context);
            return (
                Json.ToNode(result.Rows.Select(row => row.Confusion.Counts).ToList()).ToJsonString(),
                [.. predictor.Predict(Night, context: Tiny.Context).Windows.SelectMany(window => window.Probabilities)]);
        }

        var chosen = Run(plain, "chosen", new() { Layer = 1, ChannelPooling = ChannelPooling.Join });
        var expected = Run(built, "built", new());

        Assert.Equal(expected.Scores, chosen.Scores);
        Assert.Equal(expected.Chances, chosen.Chances);
        var saved = EegModel.ReadConfig(folder["chosen"]);
        Assert.Equal((1, Network, null), (saved.FormatVersion, saved.Encoder, saved.Input.Montage));
        Assert.Equal(2, EegModel.ReadConfig(folder["built"]).FormatVersion);
    }

    [Fact]
    public void A_joined_model_is_averaged_or_joined_in_another_order()
    {
        using var model = Create(Network with { ChannelPooling = ChannelPooling.Join });
        using var averaged = model.WithFeatures(new() { ChannelPooling = ChannelPooling.Average });
        using var swapped = model.WithFeatures(new() { Montage = ["C4-M1", "C3-M2"] });
        float[] First(EegModel source) => source.Embed(Night, context: Tiny.Context).Vectors[0];
        var both = First(model);

        Assert.Equal([.. both[16..], .. both[..16]], First(swapped), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(both[..16].Zip(both[16..], (a, b) => (a + b) / 2), First(averaged), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_window_that_is_read_embeds_as_it_does_in_the_whole_night()
    {
        using var scope = TorchSharp.torch.NewDisposeScope();
        using var model = Create(Network);
        var night = model.Embed(Night, context: Tiny.Context);

        var window = model.ReadWindow(Night, night.OnsetsS[3], context: Tiny.Context);

        Reference.AssertClose(TorchSharp.torch.tensor(night.Vectors[3]), model.Encoder.Embed(window).mean([0]));
        Assert.Contains("from 3590 s on", Tiny.Refusal(() => model.ReadWindow(Night, 3590, context: Tiny.Context)));
    }

    [Theory]
    [InlineData("eegnet", 1, null, "layer is 1, which the encoder 'eegnet' cannot give")]
    [InlineData("transformer", 3, null, "there are 2 layers")]
    [InlineData("transformer", 0, null, "CLS token has not yet seen")]
    [InlineData("bendr", null, ChannelPooling.Join, "channel_pooling cannot be chosen for the encoder 'bendr'")]
    public void A_choice_that_the_encoder_cannot_honour_is_refused(
        string name, int? layer, ChannelPooling? pooling, string expected)
    {
        using var model = Create(Catalog.Encoder(name));
        var options = new EvaluationOptions { Features = new() { Layer = layer, ChannelPooling = pooling } };

        var refusal = Tiny.Refusal(() => Evaluator.Evaluate(model, Tiny.Store, Tiny.Split, options, context: Tiny.Context));

        Assert.StartsWith("evaluation.features.", refusal);
        Assert.Contains(expected, refusal);
    }

    private static EegModel Create(EncoderOptions encoder) => EegModel.Create(Tiny.Store, encoder, context: Tiny.Context);
}
