using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Augmentations;

public sealed class AugmentationTests
{
    [Theory]
    [InlineData("C3-M2 Cz C4-M1 O1-M2", "2 1 0 3")]
    [InlineData("Fpz-Cz Pz-Oz", "0 1")]
    [InlineData("Fp1-F7 Fp2-F8 T10 T9", "1 0 3 2")]
    [InlineData("C3-M2 C4-M2", "0 1")]
    [InlineData("Ch1 Ch2 EEG1 EEG2", "0 1 2 3")]
    public void Flipping_swaps_only_true_pairs(string montage, string expected)
    {
        var names = montage.Split(' ');
        var flipped = new FlipHemispheres().Apply(Batches.Of(arange(names.Length).reshape(1, -1, 1), names));
        Assert.Equal(expected, string.Join(' ', flipped.data<long>()));
    }

    [Fact]
    public void Rotation_loses_no_sample()
    {
        var rotated = new Rotate().Apply(Batches.Of(arange(10).expand(300, 2, 10)));
        var shifts = rotated.narrow(1, 0, 1).narrow(2, 0, 1);

        Reference.AssertClose((arange(10).expand(300, 2, 10) + shifts) % 10, rotated, 0);
        Assert.Equal(Enumerable.Range(1, 8), shifts.flatten().data<long>().Select(shift => (int)shift).Distinct().Order());
    }

    [Fact]
    public void The_band_filter_gives_one_of_SciPys_bands_their_sum_or_the_signal()
    {
        var scipy = Reference.Load("Augmentations/bands_reference.json");
        var (samples, low, high) = (scipy["samples"].Tensor, scipy["low"].Tensor, scipy["high"].Tensor);

        var filtered = new TwoBandFilter().Apply(Batches.Of(samples.expand(400, 1, -1)));

        var matches = (filtered - stack([samples, low, high, low + high])).abs().amax([2]).lt(1e-5).@float(); // [windows, 4]
        Reference.AssertClose(ones(400), matches.sum(dim: 1), 0);
        Reference.AssertClose(full(4, 0.25f), matches.mean([0]), 0.07);
    }

    [Fact]
    public void Noise_keeps_to_its_amplitude_and_is_clipped()
    {
        var signals = linspace(0, 100, 500).expand(800, 1, -1); // 100 µV from peak to peak, so an amplitude of 10 µV
        var largest = (new MixedNoise().Apply(Batches.Of(signals)) - signals).abs().amax([1, 2]);

        Assert.InRange(largest.max().item<float>(), 18, 20);
        Assert.Equal(3 / 8.0, largest.gt(0).@float().mean().item<float>(), 0.05);
        Assert.Equal(250, new MixedNoise().Apply(Batches.Of(signals * 4)).max().item<float>());
    }

    [Fact]
    public void One_of_several_picks_that_many_evenly()
    {
        var choices = new OneOf { Choices = [new Add(1), new Add(2), new Add(4)], Count = 2 };
        var counts = choices.Apply(Batches.Of(zeros(900, 1, 1))).flatten().data<float>().CountBy(sum => sum).ToDictionary();

        Assert.Equal([3, 5, 6], counts.Keys.Order());
        Assert.All(counts.Values, count => Assert.InRange(count, 250, 350));
    }

    [Fact]
    public void Noise_replaces_one_stretch_and_half_the_channels()
    {
        var replaced = new ReplaceWithNoise { Probability = 1 }
            .Apply(Batches.Of(full([100, 2, 3000], 99f)))
            .ne(99)
            .@float()
            .mean([2]);

        Reference.AssertClose(ones(100), replaced.amax([1]), 0);
        Assert.All(replaced.amin([1]).data<float>(), share => Assert.InRange(share, 0.0006, 0.331));
    }

    [Fact]
    public void An_encoder_without_tokens_gets_noise_in_place_of_masked_half_seconds()
    {
        using var encoder = new IdentityOptions().Build(new SignalShape(100, 180));
        var batch = Batches.Of(full([1, 1, 180], 99f));

        var seen = encoder.EmbedMasked(
            [batch.Signals],
            [
                new TokenMask(
                    encoder.MaskableTokens(180),
                    [
                        [1, 3],
                    ]),
            ],
            batch.Random
        )[0];

        Assert.Equal(Enumerable.Range(0, 180).Select(sample => sample / 50 % 2 == 1), seen.eq(99).data<bool>());
        Assert.Equal(1, seen[seen.ne(99)].std().item<float>(), 0.25);
    }

    private sealed record Add(float Amount) : Augmentation
    {
        public override Tensor Apply(Batch batch) => batch.Signals + Amount;
    }

    private sealed record IdentityOptions : EncoderOptions
    {
        protected override Encoder Create(SignalShape input) => new Identity(this, input);
    }

    private sealed class Identity(EncoderOptions options, SignalShape input) : Encoder(options, input)
    {
        public override int Width => Input.Samples;

        public override Tensor Tokens(Tensor windows) => windows;
    }
}
