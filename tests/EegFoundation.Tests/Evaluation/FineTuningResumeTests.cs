using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Evaluation;

public sealed class FineTuningResumeTests
{
    [Fact]
    public void Training_on_labels_resumes_under_another_tf32_and_starts_anew_under_another_rate()
    {
        using var folder = new TempFolder();
        using var model = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        var data = LabelledData.Collect(Tiny.Store, Tiny.Split);
        var (train, settings) = (data.Select(data.ScoredOf(["sim001"])), new SupervisedOptions { Steps = 2, BatchSize = 2 });

        long LastStepTaken(SupervisedOptions options)
        {
            long last = 0;
            var context = Tiny.Context with { Progress = new OnProgress(progress => last = progress.Done) };
            var tuner = new FineTuner(data.Labels, new EvaluationOptions { Supervised = options }, folder.Path, context);
            var trained = tuner.Train(EvaluationMethod.Supervised, model.Encoder, train, data.Select([]), new RandomSource(0));
            trained.Network.Dispose();
            return last;
        }

        Assert.Equal(2, LastStepTaken(settings));
        Assert.Equal(0, LastStepTaken(settings with { Tf32 = true }));
        Assert.Equal(2, LastStepTaken(settings with { LearningRate = 0.1 }));
    }

    [Fact]
    public void A_training_is_named_by_the_keys_of_release_0_1_unless_it_uses_later_ones()
    {
        var released = File.ReadLines(TestPaths.Fixture("Released/0.1/config.yaml"))
            .SkipWhile(line => line != "  finetune:")
            .Skip(1)
            .TakeWhile(line => line.StartsWith("    ", StringComparison.Ordinal))
            .Where(line => char.IsLetter(line[4]))
            .Select(line => line.Trim().Split(':')[0]);

        Assert.Equal(released, FineTuner.BindingSettings(new SupervisedOptions()).Select(entry => entry.Key));
    }
}
