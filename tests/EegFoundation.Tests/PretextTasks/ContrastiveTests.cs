using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.PretextTasks.Losses;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class ContrastiveTests
{
    [Fact]
    public void InfoNce_and_its_gradient_match_PyTorch() =>
        LossReference.Check(Reference.Load("PretextTasks/losses_reference.json")["info_nce"], x =>
            InfoNceLoss.Symmetric(x[0], x[1], 0.2));

    [Fact]
    public void Equal_vectors_give_the_logarithm_of_the_batch_size() =>
        Assert.Equal(Math.Log(7), InfoNceLoss.Symmetric(ones(7, 3), ones(7, 3), 0.2).item<float>(), 1e-6);

    [Fact]
    public void The_two_views_come_from_the_two_channels()
    {
        using var scope = NewDisposeScope();
        using var task = new ContrastiveOptions { MaxMaskRate = 0, Augmentations = [] }.Build(
            Tiny.Transformer.Build(new SignalShape(100, 3000)));
        Tensor[] Views(Tensor signals) =>
            task.Forward(new Batch([signals], zeros(4), ones(4, 2, 1), 100, null, new BatchRandom(new(0), 0, 4, CPU)));
        var signals = randn(4, 2, 3000);

        var (straight, swapped) = (Views(signals), Views(signals.flip(1)));

        Reference.AssertClose(straight[0], swapped[1]);
        Assert.False(straight[0].allclose(straight[1], atol: 1e-3));
    }

    [Fact]
    public void Masks_keep_at_least_one_token_and_hide_the_share_that_was_asked_for()
    {
        var random = new BatchRandom(new RandomSource(0), 0, 2000, CPU);
        Assert.All(TokenMask.Draw(random, 59, 1, 1).Kept, kept => Assert.Single(kept));
        Assert.Equal(0.6, TokenMask.Draw(random, 59, 0.4, 0.8).ToTensor(CPU).@float().mean().item<float>(), 0.01);
    }

    [Fact]
    public void Gains_span_the_range_and_depend_only_on_a_samples_place()
    {
        Tensor Gains(int first, int count) =>
            new AmplitudeScale().Apply(
                new Batch(
                    [ones(count, 1, 1)],
                    zeros(count),
                    ones(count, 1, 1),
                    100,
                    null,
                    new BatchRandom(new(0), first, count, CPU)));
        var gains = Gains(0, 2000);

        Assert.Equal(0.5, gains.min().item<float>(), 0.01);
        Assert.Equal(2, gains.max().item<float>(), 0.01);
        Assert.Equal(1, gains.median().item<float>(), 0.05);
        Reference.AssertClose(gains.narrow(0, 700, 10), Gains(700, 10), 1e-6);
    }
}
