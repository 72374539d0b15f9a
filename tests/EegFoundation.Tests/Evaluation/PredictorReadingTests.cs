using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

/// <summary>An encoder that was pretrained on Fz and Pz, under a classifier that learned from C3 and C4.</summary>
public sealed class PredictorReadingTests : IDisposable
{
    private static readonly string[] Learned = ["C3", "C4"];
    private static readonly EvaluationOptions Knn = new() { Methods = [EvaluationMethod.Knn] };
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    private RunContext Context => Tiny.Context with { Warn = warnings.Add };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_reads_the_classifiers_channels_and_warns_of_others_and_of_unseen_classes()
    {
        using var predictor = Train(Knn);
        Assert.Contains(warnings, warning => warning.Contains("no window of N1, N3, REM"));

        var own = predictor.Predict(Noise.Of(["Fz", "Pz", "C3", "C4"]), context: Context);
        Assert.Equal(Learned, own.Signal.ChannelNames);
        Assert.Contains(warnings, warning => warning.Contains("never saw N1, N3, REM"));
        Assert.DoesNotContain(warnings, warning => warning.Contains("was trained on"));

        predictor.Predict(Noise.Of(["Fz", "Pz"]), context: Context);
        Assert.Contains(warnings, warning => warning.Contains("is read from Fz, Pz, but the model was trained on C3, C4"));
    }

    [Fact]
    public void An_array_file_gives_what_its_signal_gives_and_messages_name_the_flags()
    {
        using var predictor = Train(Knn);
        using var signal = Noise.Of(Learned);
        new Embeddings([0, 1], 1, [signal.Read(0), signal.Read(1)]).Save(folder["x.npy"]);

        var fromFile = predictor.Predict(folder["x.npy"], new() { RateHz = 100, Channels = Learned }, Context);
        Assert.Equal(
            predictor.Predict(signal, context: Context).Windows.SelectMany(window => window.Probabilities),
            fromFile.Windows.SelectMany(window => window.Probabilities));
        Assert.Contains("ReadingOptions.RateHz", Tiny.Refusal(() => predictor.Predict(folder["x.npy"])));

        var typed = Eegfm.Run(
            "predict", folder["data/s1.edf"], "--model", folder["run"], "--out", folder["a.csv"], "--channels", "O1");
        Assert.Contains("'O1' (--channels)", typed.Errors);
    }

    [Fact]
    public void Events_are_found_as_in_training_and_each_is_one_window()
    {
        foreach (var subject in Enumerable.Range(1, 3))
        {
            Noise.Write(folder[$"data/s{subject}.edf"], Learned, subject);
            folder.Write($"data/s{subject}.csv", "onset,cue,channel\n10,left,C3\n10,left,C4\n50,right,C3\n");
        }

        var labels = new LabelOptions { Kind = LabelKind.Events, Classes = ["left", "right"] };
        var data = new DataOptions { LabelFiles = new() { Column = "cue" }, Labels = labels };
        var store = Store.Prepare(folder["data"], folder["store"], data, context: Tiny.Context);
        Assert.Contains("labels: left 3, right 3", store.Summarize());

        var split = SubjectSplit.Create(store, new SplitOptions { TestSubjects = ["s3"] });
        using var model = Pretrainer.Pretrain(store, split, Tiny.Recipe(1), folder["pretrained"], Tiny.Context);
        Evaluator.Evaluate(model, store, split, Knn, folder: folder["run"], context: Context);
        using var predictor = Predictor.Load(folder["run"], Tiny.Context);
        Assert.Equal([10, 50], predictor.Predict(folder["data/s3.edf"], context: Context).Windows.Select(row => row.OnsetS));
    }

    [Fact]
    public void Labels_of_whole_recordings_ask_for_their_manifest()
    {
        Noise.Write(folder["data/s1.edf"], Learned, 1);
        var data = new DataOptions { Labels = new() { Kind = LabelKind.Recordings } };
        var store = Store.Prepare(folder["data"], folder["store"], data, context: Tiny.Context);
        Assert.Contains("give the manifest itself", Tiny.Refusal(() => LabelledData.Collect(store, store.Subjects)));
    }

    [Fact]
    public void The_start_time_survives_an_anonymised_date()
    {
        using var predictor = Train(Knn);
        var bytes = File.ReadAllBytes(folder["data/s1.edf"]);
        "01.01.8522.41.07"u8.CopyTo(bytes.AsSpan(168));
        File.WriteAllBytes(folder["night.edf"], bytes);

        predictor.Predict(folder["night.edf"], context: Context).Save(folder["out.edf"]);

        Assert.Equal("01.01.8522.41.07", Encoding.ASCII.GetString(File.ReadAllBytes(folder["out.edf"]), 168, 16));
        Assert.Contains("no fine-tuned encoder", Tiny.Refusal(() => Predictor.LoadFineTuned(folder["run"], Context)));
    }

    [Fact]
    public void A_fine_tuned_run_offers_both_encoders()
    {
        var few = new SupervisedOptions { Steps = 3, BatchSize = 4, LearningRate = 1e-2 };
        Train(new() { Methods = [EvaluationMethod.Finetune], Finetune = few, Supervised = few }).Dispose();
        using var pretrained = EegModel.Load(folder["pretrained"], Context);
        using var before = EegModel.Load(folder["run"], Context);
        using var tuned = Predictor.LoadFineTuned(folder["run"], Context);

        Assert.Equal(Tiny.Weights(pretrained.Encoder), Tiny.Weights(before.Encoder));
        Assert.NotEqual(Tiny.Weights(before.Encoder), Tiny.Weights(tuned.Encoder));

        tuned.Embed(folder["data/s1.edf"], context: Context).Save(folder["code.npy"]);
        Eegfm.Succeed(
            "embed", folder["data/s1.edf"], "--model", folder["run"], "--out", folder["tool.npy"],
            "--fine-tuned", "--device", "cpu");
        Assert.Equal(File.ReadAllBytes(folder["code.npy"]), File.ReadAllBytes(folder["tool.npy"]));
    }

    [Fact]
    public void A_model_that_its_owner_trained_is_scored_with_its_weights()
    {
        var (store, split) = Prepare("store", Learned);
        using var model = EegModel.Create(store, Tiny.Transformer, context: Context);
        Assert.False(model.NoticeOwnTraining());
        using (no_grad())
        {
            model.Encoder.parameters().First().add_(0.1);
        }

        var result = Evaluator.Evaluate(model, store, split, Knn, folder: folder["run"], context: Context);

        using var saved = EegModel.Load(folder["run"], Context);
        Assert.Equal("Pretrained Knn", $"{result.Rows[0].Features} {result.Rows[0].Method}");
        Assert.Equal(Tiny.Weights(model.Encoder), Tiny.Weights(saved.Encoder));
    }

    private (Store Store, SubjectSplit Split) Prepare(string name, string[] channels)
    {
        foreach (var subject in Enumerable.Range(1, 3))
        {
            Noise.Write(folder[$"data/s{subject}.edf"], ["Fz", "Pz", .. Learned], subject);
        }

        var store = Store.Prepare(folder["data"], folder[name], new() { Channels = channels }, context: Tiny.Context);
        return (store, SubjectSplit.Create(store, new SplitOptions { TestSubjects = ["s3"] }));
    }

    private Predictor Train(EvaluationOptions options)
    {
        var (unlabelled, split) = Prepare("unlabelled", ["Fz", "Pz"]);
        using var model = Pretrainer.Pretrain(unlabelled, split, Tiny.Recipe(1), folder["pretrained"], Tiny.Context);
        Evaluator.Evaluate(model, Prepare("labelled", Learned).Store, split, options, folder: folder["run"], context: Context);
        return Predictor.Load(folder["run"], Tiny.Context);
    }
}
