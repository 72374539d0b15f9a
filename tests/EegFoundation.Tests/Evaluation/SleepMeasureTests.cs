using EegFoundation.Evaluation.Sleep;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Evaluation;

public sealed class SleepMeasureTests
{
    [Fact]
    public void A_night_worked_out_by_hand()
    {
        var night = Measure("WWW22222W222");
        Assert.Equal(
            (6, 4, 0.5, 1.5, 15),
            (night.TimeInBedMin, night.TotalSleepMin, night.WasoMin, night.SleepLatencyMin, night.FragmentationIndex));
        Assert.Equal(
            (4 / 6.0, null, null, false),
            (night.Efficiency, night.RemLatencyMin, night.PersistentSleepLatencyMin, night.Soremp));
    }

    [Fact]
    public void Rem_persistent_sleep_and_unscored_epochs()
    {
        var night = Measure("WW1W2?21" + new string('3', 17) + "RWW");
        Assert.Equal(
            (1, 11.5, 3, true),
            (night.SleepLatencyMin, night.RemLatencyMin, night.PersistentSleepLatencyMin, night.Soremp));
        Assert.Equal(
            (0.5, 0.5, 17 / 22.0, 3 / (11 / 60.0)),
            (night.WasoMin, night.UnscoredMin, night.StageShares[SleepStage.N3], night.FragmentationIndex));
    }

    [Fact]
    public void Without_sleep_the_measures_of_sleep_are_undefined() =>
        Assert.Equal(
            (0, null, null),
            Measure("WW?") is var night ? (night.Efficiency, night.WasoMin, night.FragmentationIndex) : default);

    [Fact]
    public void The_epoch_length_changes_nothing() => Assert.All(Enumerable.Range(0, 50), seed =>
        {
            var random = new RandomSource(seed);
            var stages = string.Concat(
                Enumerable.Range(0, 12).Select(_ => new string("W123R?"[random.Next(6)], 1 + random.Next(12))));
            Assert.Equal(
                Measure(stages).ToString(),
                Measure(string.Concat(stages.Select(stage => new string(stage, 4))), 7.5).ToString());
        });

    private static SleepMeasures Measure(string stages, double epochS = 30) =>
        new(new Hypnogram([.. stages.Select(stage => stage == '?' ? null : (SleepStage?)"W123R".IndexOf(stage))], epochS));
}
