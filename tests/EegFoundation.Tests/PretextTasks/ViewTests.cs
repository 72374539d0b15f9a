using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Preprocessing;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Biot;
using EegFoundation.PretextTasks.Moco;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class ViewTests
{
    [Fact]
    public void BrainBerts_intervals_are_apart_and_mostly_zeroed()
    {
        var picture = arange(1, 201).@float().expand(300, 1, 2, 200);
        var (changed, masked) = IntervalMask.Apply(picture, 3, 0.05, 5, Batches.Of(picture.squeeze(1)).Random);
        var (flags, count) = (masked.expand_as(picture), masked.sum().item<long>() * 2.0);

        Assert.True(changed.eq(picture).logical_or(flags).all().item<bool>());
        Assert.Equal(0.8, changed.eq(0).sum().item<long>() / count, 0.03);
        Assert.Equal(0.1, (changed.eq(picture) & flags).sum().item<long>() / count, 0.03);
        Assert.Equal(5, masked.@float().unfold(3, 6, 1).sum(-1).max().item<float>());
    }

    [Fact]
    public void Biot_thins_each_channel_to_between_half_and_all_but_one() =>
        Assert.Equal(
            [4, 5, 6, 7, 8],
            BiotMask
                .Thin(Batches.Of(zeros(100, 1, 1)).Random, 3, 9)
                .Kept.SelectMany(kept => kept.CountBy(token => token / 9))
                .Select(channel => channel.Value)
                .Distinct()
                .Order());

    [Fact]
    public void The_middle_of_a_triple_lies_between_its_anchors_or_far_from_both()
    {
        var source = UnlabelledSamples.TryCreate(Tiny.Store, ["sim001"], WindowRequest.Triple(30, 240, 900), null);
        var samples = Enumerable.Range(0, 200).Select(number => source.Draw(new RandomSource(0), number)).ToList();

        Assert.InRange(samples.Sum(sample => sample.Targets[0]), 80, 120);
        Assert.All(samples, sample =>
        {
            var (first, middle, last) = (sample.Firsts[0] / 100.0, sample.Firsts[1] / 100.0, sample.Firsts[2] / 100.0);
            Assert.InRange(last - first, 60, 240);
            Assert.True(
                sample.Targets[0] == 1 ? middle >= first + 30 && middle <= last - 30 : middle < first - 900 || middle > last + 900
            );
        });
    }

    [Fact]
    public void Mocos_queue_takes_the_newest_keys_in_order()
    {
        using var task = new MocoOptions { QueueSize = 4 }.Build(Tiny.Transformer.Build(new SignalShape(100, 3000)));
        using var noGradient = no_grad();
        Array.ForEach([0, 3], first => task.AfterStep([null, 2 * eye(16).narrow(0, first, 3)], new TrainingStep(0, 1)));
        Reference.AssertClose(eye(16).narrow(0, 2, 4), task.get_buffer("queue"));
    }

    [Fact]
    public void SeqClrs_augmentations_stay_within_the_papers_ranges()
    {
        var ramp = arange(1, 401).@float().expand(500, 1, 400);
        Tensor Changed(Augmentation augmentation) => augmentation.Apply(Batches.Of(ramp));

        Assert.Equal(25, (Changed(new TimeShift()) - ramp).select(2, 200).abs().max().item<float>());
        Assert.Equal(10, (Changed(new DcShift()) - ramp).abs().max().item<float>(), 0.1);
        Assert.Equal(75, Changed(new ZeroMask()).eq(0).sum(dim: 2).max().item<long>());
        Assert.Equal(0.2, ((Changed(new GaussianNoise()) - ramp).std(2) / ramp.std(2)).max().item<float>(), 0.03);
    }

    [Fact]
    public void The_band_stop_has_the_squared_response_of_a_Butterworth_filter()
    {
        var gains = fft.rfft(BandStop.Remove(eye(1, 200).unsqueeze(0), full([1, 1, 1], 0.1f), 0.025)).real.flatten();
        var design = FilterDesign.BandStop(200, 20, 25, 2);
        Reference.AssertClose(
            tensor(Enumerable.Range(0, 101).Select(hz => Math.Pow(design.Response(hz / 200.0).Magnitude, 2)).ToArray()),
            gains,
            1e-4);
    }
}
