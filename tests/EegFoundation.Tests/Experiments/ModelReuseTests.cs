using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Tests.Experiments;

/// <summary>One command's model as another's input.</summary>
public sealed class ModelReuseTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    private static ExperimentConfig Config =>
        Tiny.Config.With(["training.steps=1", "evaluation.methods=knn", "evaluation.finetune.steps=1"]);

    private RunContext Context => Tiny.Context with { Warn = warnings.Add };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_that_was_pretrained_on_is_known_under_another_name_and_other_channels()
    {
        var seen = Noise.Write(folder["first/anna.edf"], ["C3", "C4"], seed: 1);
        Noise.Write(folder["first/ben.edf"], ["C3", "C4"], seed: 2);
        Noise.Write(folder["second/p2.edf"], ["C3", "C4"], seed: 3);
        File.Copy(seen, folder["second/p1.edf"]);
        var first = Config.With(["data.channels=C3", "split.test_subjects=ben"]);
        Experiment.Pretrain(folder["first"], first, folder["run"], Context).Dispose();
        EvaluationResult Test(string subject) =>
            Experiment.Evaluate(
                folder["second"],
                folder["run"],
                folder[subject],
                Config.With(["data.channels=C4", $"split.test_subjects={subject}"]),
                Context);

        Assert.Contains("pretrained on the test subjects p1", Tiny.Refusal(() => Test("p1")));
        Assert.Equal(["p2"], Test("p2").Split.Test);
    }

    [Fact]
    public void Going_on_from_a_fine_tuned_run_says_that_it_starts_before_the_fine_tuning()
    {
        var data = Noise.Write(folder["a.edf"], ["C3"]);
        SaveModel("start");
        Experiment.Fit(data, folder["start"], folder["tuned"], Config, EvaluationMethod.Finetune, Context);
        Experiment.Fit(data, folder["start"], folder["frozen"], Config, EvaluationMethod.Knn, Context);
        using (var tuned = Predictor.LoadFineTuned(folder["tuned"], Context))
        {
            tuned.Save(folder["saved"]);
        }

        bool Warns(string name)
        {
            warnings.Clear();
            using var start = new StartingModel(folder[name]);
            start.Adopt(Config, warnings.Add);
            return warnings.Any(warning => warning.Contains("before it was trained on labels"));
        }

        Assert.Equal((true, false, false), (Warns("tuned"), Warns("frozen"), Warns("saved")));
    }

    [Fact]
    public void No_run_is_written_into_the_folder_of_another_model()
    {
        var data = Noise.Write(folder["a.edf"], ["C3"]);
        SaveModel("mine");
        SaveModel("other");

        Assert.Contains("would hide", Tiny.Refusal(() => Experiment.Fit(data, folder["mine"], folder["other"], Config)));
        Assert.Contains("would hide", Tiny.Refusal(() => Experiment.Evaluate(data, folder["mine"], folder["other"], Config)));
        Assert.Contains("would hide", Tiny.Refusal(() => Experiment.Pretrain(data, Config, folder["other"], Context)));
        Assert.Equal(2, Directory.GetFileSystemEntries(folder["other"]).Length);
        Experiment.Fit(data, folder["mine"], folder["mine"], Config, EvaluationMethod.Knn, Context);
        Predictor.Load(folder["mine"], Context).Dispose();
    }

    [Fact]
    public void Test_subjects_from_each_of_the_authors_corpora_are_named()
    {
        Noise.Write(folder["data/S001R04.edf"], ["C3"], seed: 1);
        Noise.Write(folder["data/PN05-2.edf"], ["C3"], seed: 2);
        var store = Store.Prepare(folder["data"], folder["store"], context: Context);

        var caveat = new Publication("LaBraM", "", [Publication.Eegmmidb, Publication.Siena]).Caveat(store.Recordings);

        Assert.All(["subjects S001 come", "subjects PN05 come"], part => Assert.Contains(part, caveat));
    }

    private void SaveModel(string name)
    {
        using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, Tiny.Recipe(1), context: Context);
        model.Save(folder[name]);
    }
}
