using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Evaluation;
using EegFoundation.Experiments;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Experiments;

/// <summary>Slips that would lose a user's work, or flatter a result.</summary>
public sealed class SafeguardTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_pretrained_night_under_another_name_is_refused_for_testing()
    {
        using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, Tiny.Recipe(1), context: Tiny.Context);
        var store = Prepare("a,train", "b,test");

        Assert.Contains(
            "test subjects b",
            Tiny.Refusal(() => Evaluator.Evaluate(model, store, SubjectSplit.Create(store), context: Tiny.Context)));
    }

    [Fact]
    public void A_manifests_test_subject_stays_unseen_when_another_is_named()
    {
        var split = SubjectSplit.Create(Prepare("a,", "b,test", "c,test"), new SplitOptions { TestSubjects = ["b"] });

        Assert.Equal(["a", "a"], [.. split.Pretrain, .. split.Train]);
    }

    [Fact]
    public void Names_that_may_be_one_person_are_joined_or_warned_of()
    {
        var warnings = new List<string>();
        Array.ForEach(["x/P01.edf", "y/p01.edf", "p02_night1.edf", "p02_night2.edf"], name => folder.Write(name, ""));

        Assert.Equal(3, RecordingFinder.Find(folder.Path, warnings.Add).DistinctBy(source => source.Subject).Count());
        Assert.Contains(warnings, warning => warning.Contains("p02_night1 and p02_night2"));
    }

    [Fact]
    public void A_store_is_not_emptied_by_other_recordings()
    {
        Prepare("a,");

        Assert.Contains(
            "other recordings",
            Tiny.Refusal(() => Store.Prepare(Path.Combine(Tiny.Data, "sim004-PSG.edf"), folder["store"])));
    }

    [Fact]
    public void A_config_of_the_users_own_is_not_replaced()
    {
        folder.Write("config.yaml", "task: dino # mine");

        Assert.Contains(
            "would be replaced",
            Tiny.Refusal(() => Experiment.Run(Tiny.Store.Folder, Tiny.Config, folder.Path, Tiny.Context)));
    }

    [Fact]
    public void A_supervised_run_is_not_replaced_by_an_evaluation()
    {
        var supervised = new EvaluationOptions
        {
            Methods = [EvaluationMethod.Supervised],
            Supervised = new() { Steps = 1, BatchSize = 2 },
        };
        Experiment.Run(
            Tiny.Store.Folder,
            Tiny.Config with
            {
                Task = null,
                Evaluation = supervised,
            },
            folder["labels"],
            Tiny.Context);
        Experiment.Pretrain(Tiny.Store.Folder, Tiny.Config, folder["run"], Tiny.Context).Dispose();

        Assert.Contains(
            "another run",
            Tiny.Refusal(() => Experiment.Evaluate(Tiny.Store.Folder, folder["run"], folder["labels"], context: Tiny.Context)));
    }

    [Fact]
    public void A_stage_renamed_to_no_class_is_refused() =>
        Assert.Contains(
            "classes lacks 'light'",
            Tiny.Refusal(() => ExperimentConfig.FromOverrides(["data.labels.rename.N1=light"])));

    [Fact]
    public void An_encoder_of_one_channel_refuses_two()
    {
        using var scope = NewDisposeScope();
        using var encoder = Tiny.Transformer.Build(new(100, 3000));

        Assert.Contains("not [3, 2, 3000]", Tiny.Refusal(() => encoder.Embed(randn(3, 2, 3000))));
    }

    // Each row is the subject and the part of the next simulated night.
    private Store Prepare(params string[] rows)
    {
        var lines = rows.Select((row, index) => $"{Path.Combine(Tiny.Data, $"sim00{index + 1}-PSG.edf")},{row}");
        return Store.Prepare(
            folder.Write("list.csv", string.Join('\n', lines.Prepend("path,subject,split"))),
            folder["store"],
            context: Tiny.Context);
    }
}
