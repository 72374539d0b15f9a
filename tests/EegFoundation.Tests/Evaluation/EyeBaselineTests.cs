using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Experiments;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public sealed class EyeBaselineTests : IDisposable
{
    private const int RateHz = 100;
    private const int Trials = 30;
    private const int TrialS = 2;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Features_are_centred_quarter_second_means_of_the_difference()
    {
        using var scope = NewDisposeScope();
        var windows = tensor(new float[] { 1, 1, 2, 2, 3, 3, 2, 4, 2, 2, 9, 11 }).view(1, 2, 6);

        // The difference has the means 2, 0 and 7.
        Assert.Equal([-1, -3, 4], EyeMovements.Features(windows, rateHz: 8).data<float>().ToArray());
        Assert.Equal([-1, 0, 1], EyeMovements.Features(windows.narrow(1, 0, 1), rateHz: 8).data<float>().ToArray());
    }

    [Fact]
    public void Gaze_is_found_in_the_named_channels_and_shown_beside_the_network()
    {
        var (eyes, others) = (Run("eyes", "F7", "F8"), Run("others", "C3", "C4"));

        Assert.InRange(eyes.Rows.Single(row => row.Features == FeatureSource.Eyes).Confusion.Accuracy, 0.95, 1);
        Assert.InRange(others.Rows.Single(row => row.Features == FeatureSource.Eyes).Confusion.Accuracy, 0.25, 0.75);
        Assert.Contains("points below the eye channels alone", eyes.Verdict);
        Assert.True(File.Exists(folder["eyes/figures/confusion-eyes-linear.png"]));
    }

    [Fact]
    public void A_missing_channel_is_refused_by_name() =>
        Assert.Matches("'Fp1', which evaluation.eye_channels names; it has .*F7", Tiny.Refusal(() => Run("run", "F7", "Fp1")));

    private EvaluationResult Run(string name, params string[] eyeChannels)
    {
        WriteRecording("a", new RandomSource(1));
        WriteRecording("b", new RandomSource(2));
        var config = Tiny.Config with
        {
            Task = null,
            Data = new() { Labels = new() { Kind = LabelKind.Events, Classes = ["left", "right"], WindowS = TrialS } },
            Evaluation = new()
            {
                Methods = [EvaluationMethod.Supervised],
                Supervised = new() { Steps = 1, BatchSize = 2 },
                EyeChannels = eyeChannels,
            },
        };
        var manifest = folder.Write("list.csv", "path,subject,split\na.edf,a,train\nb.edf,b,test");
        return Experiment.Run(manifest, config, folder[name], Tiny.Context);
    }

    // In the second half of each trial the eyes turn to the cue, which moves F7 and F8 in opposite directions.
    private void WriteRecording(string name, RandomSource random)
    {
        var sides = Enumerable.Range(0, Trials).Select(_ => (2 * random.Next(2)) - 1).ToArray();
        float[] Signal(double shift)
        {
            var samples = new float[Trials * TrialS * RateHz];
            for (var index = 0; index < samples.Length; index++)
            {
                var (trial, second) = Math.DivRem(index / RateHz, TrialS);
                samples[index] = (float)((10 * random.Normal()) + (second * shift * sides[trial]));
            }

            return samples;
        }

        using var recording = Recording.FromArrays(
            [Signal(-10), Signal(10), Signal(0), Signal(0)],
            RateHz,
            ["F7", "F8", "C3", "C4"],
            annotations: [.. sides.Select((side, trial) => new Annotation(trial * TrialS, TrialS, side < 0 ? "left" : "right"))]);
        EdfWriter.Write(folder[$"{name}.edf"], recording);
    }
}
