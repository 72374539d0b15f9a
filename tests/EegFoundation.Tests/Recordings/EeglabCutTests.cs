using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;

namespace EegFoundation.Tests.Recordings;

/// <summary>Of ten epochs, the first, the fourth and the fifth are cut out. Each stage has a rhythm of its own.</summary>
public sealed class EeglabCutTests : IDisposable
{
    private const int RateHz = 100, EpochSamples = 30 * RateHz;
    private static readonly string[] Stages = ["W", "N1", "N2", "N3", "REM"];
    private static readonly int[] Uncut = [0, 1, 2, 3, 4, 0, 2, 4, 1, 3], Left = [1, 2, 0, 2, 4, 1, 3];

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_sets_own_stages_stay_on_their_samples()
    {
        var events = Left.Select((stage, epoch) => ((object)Stages[stage], (epoch * EpochSamples) + 1.0, (double?)EpochSamples));
        AssertAligned([.. events]);
        Assert.DoesNotContain(warnings, warning => warning.Contains("cut out"));
    }

    [Theory]
    [InlineData(true, "count only the samples that are left")]
    [InlineData(false, "count from before the cuts")]
    public void A_hypnogram_from_before_or_after_the_cuts_stays_on_its_samples(bool isFromAfter, string reading)
    {
        folder.Write("in/n.txt", string.Join('\n', (isFromAfter ? Left : Uncut).Select(stage => Stages[stage])));
        AssertAligned([]);
        Assert.Contains(warnings, warning => warning.Contains("90 s were cut out") && warning.Contains(reading));
    }

    private static int RhythmHz(int stage) => 2 + (3 * stage);

    private static float Sample(int index) =>
        (float)(40 * Math.Sin((2 * Math.PI * RhythmHz(Left[index / EpochSamples]) * index / RateHz) + 0.1));

    private void AssertAligned((object Type, double Latency, double? Duration)[] events)
    {
        float[] signal = [.. Enumerable.Range(0, Left.Length * EpochSamples).Select(Sample)];
        var eeg = EeglabBytes.Set(["C3"], signal.Length, RateHz, new[] { signal });
        eeg["event"] = EeglabBytes.Events(
            [("boundary", 0.5, EpochSamples), ("boundary", (2 * EpochSamples) + 0.5, 2 * EpochSamples), .. events]);
        Directory.CreateDirectory(folder["in"]);
        new EeglabBytes().Write(folder["in/n.set"], eeg);

        var store = Store.Prepare(folder["in"], folder["store"], context: Tiny.Context with { Warn = warnings.Add });
        var windows = Labelling.Scored(store.Recordings[0], new LabelOptions()).ToList();
        Assert.Equal(Left, windows.Select(window => window.Label));
        foreach (var window in windows)
        {
            var samples = new float[EpochSamples];
            store.Recordings[0].Read([0], window.Window.First, samples);
            var rises = samples.Zip(samples.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0);
            Assert.Equal(RhythmHz(window.Label), rises / 30.0, 0.2);
        }
    }
}
