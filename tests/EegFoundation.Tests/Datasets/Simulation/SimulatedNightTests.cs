using EegFoundation.Datasets.Simulation;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Datasets.Simulation;

public class SimulatedNightTests
{
    [Theory]
    [InlineData(4, 1, 0)]
    [InlineData(4, 1, 1)]
    [InlineData(4, 1, 2)]
    [InlineData(4, 3, 3)]
    public void Band_power_stages_unseen_subjects_well_but_not_perfectly(int subjects, double hours, int seed)
    {
        Assert.InRange(HeldOutAccuracies(new() { Subjects = subjects, Hours = hours, Seed = seed }).Average(), 0.65, 0.90);
    }

    [Fact]
    public void A_night_starts_awake_has_its_length_and_holds_every_stage_that_fits()
    {
        for (var epochs = 1; epochs < 1200; epochs++)
        {
            var stages = StageSequence.Draw(epochs, new RandomSource(epochs));
            Assert.Equal((epochs, SleepStage.W), (stages.Length, stages[0]));
            Assert.True(epochs < 7 || stages.Distinct().Count() == 5, $"a night of {epochs} epochs lacks a stage");
        }
    }

    [Fact]
    public void Deep_sleep_comes_early_and_REM_late()
    {
        var halves = StageSequence.Draw(960, new RandomSource(0)).Chunk(480).ToArray();
        Assert.True(halves[0].Count(SleepStage.N3) > halves[1].Count(SleepStage.N3));
        Assert.True(halves[0].Count(SleepStage.REM) < halves[1].Count(SleepStage.REM));
    }

    [Theory]
    [InlineData(64)]
    [InlineData(500)]
    public void A_rhythm_has_its_level_and_its_band_at_any_rate(int rateHz)
    {
        using var scope = NewDisposeScope();
        var trace = new Trace(300, rateHz, new RandomSource(0));
        trace.AddRhythm(10, 1, [.. Enumerable.Repeat(7.0, 300)]);
        Assert.Equal(7, tensor(trace.Samples).std().ToDouble(), 0.5);
        var alphaShare = BandPower.Features(tensor(trace.Samples).view(1, 1, -1), rateHz)[0, 0, 7].exp().ToDouble();
        Assert.InRange(alphaShare, 0.75, 0.95);
    }

    /// <summary>Each subject's accuracy under a probe that was fitted on the others.</summary>
    private static double[] HeldOutAccuracies(SimulationOptions options)
    {
        using var scope = NewDisposeScope();
        var nights = Enumerable.Range(1, options.Subjects).Select(subject => Epochs(options, subject)).ToArray();
        return [.. nights.Select((test, index) =>
        {
            var training = nights.Where((_, other) => other != index).ToArray();
            using var probe = LogisticRegression.Fit(
                cat([.. training.Select(night => night.Features)]), cat([.. training.Select(night => night.Labels)]), 5, new());
            return probe.Probabilities(test.Features).argmax(1).eq(test.Labels).@float().mean().ToDouble();
        })];
    }

    private static (Tensor Features, Tensor Labels) Epochs(SimulationOptions options, int subject)
    {
        var night = new SimulatedNight(options, subject);
        using var recording = Recording.FromArrays(night.Signals, options.RateHz, SimulatedNight.Labels);
        var prepared = RecordingPreprocessor.Prepare(recording, [0, 1], new(), threads: 1);
        var windows = stack(prepared.Samples.Select(samples => tensor(samples).view(night.Stages.Length, -1)), 1);
        return (BandPower.Features(windows, prepared.RateHz).mean([1]), tensor(night.Stages.Select(s => (long)s).ToArray()));
    }
}
