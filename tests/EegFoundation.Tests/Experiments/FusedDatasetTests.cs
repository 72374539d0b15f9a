using System.Text;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Experiments;

namespace EegFoundation.Tests.Experiments;

public sealed class FusedDatasetTests
{
    [Fact]
    public void One_SeqCLR_model_is_pretrained_on_two_data_sets_and_evaluated_on_each_with_its_own_montage()
    {
        using var folder = new TempFolder();
        var montages = new Dictionary<string, string[]> { ["lab"] = ["C3-M2", "C4-M1"], ["home"] = ["Fpz-Cz", "Pz-Oz", "O1-M2"] };
        var rows = montages.SelectMany((set, seed) => Simulate(folder[set.Key], set.Key, set.Value, seed)).ToList();
        string Manifest(string name, IEnumerable<string> lines) =>
            folder.Write($"{name}.csv", string.Join('\n', lines.Prepend("path,subject,split,dataset")));
        var config = ExperimentConfig.Load(
            Path.Combine(TestPaths.Root, "configs", "seqclr-fused.yaml"),
            ["encoder.scale=0.02", "encoder.blocks=0", "encoder.kernel=4", "task.window_s=1", "task.projector_width=2",
            "training.steps=1", "training.batch_size=4", "training.micro_batch_size=4", "monitors.times=0",
            "evaluation.methods=[knn]", "evaluation.budgets.shares="]);

        Experiment.Pretrain(Manifest("all", rows), config, folder["run"], Tiny.Context).Dispose();

        foreach (var (name, montage) in montages)
        {
            var own = Manifest(name, rows.Where(row => row.StartsWith(name, StringComparison.Ordinal)));
            var result = Experiment.Evaluate(own, folder["run"], folder[$"on-{name}"], context: Tiny.Context);
            using var predictor = Predictor.Load(folder[$"on-{name}"], Tiny.Context);

            Assert.Equal([$"{name}2"], result.Split.Test);
            Assert.Equal(montage, predictor.Reader.Montage.Select(label => label.Replace("EEG ", "", StringComparison.Ordinal)));
            Assert.Equal(12, predictor.Predict(folder[$"{name}/sim002-PSG.edf"], context: Tiny.Context).Windows.Count);
        }
    }

    // Two nights whose first channels get the montage's names, as rows of a manifest.
    private static IEnumerable<string> Simulate(string path, string name, string[] montage, int seed)
    {
        const int FirstLabelAt = 256;
        SleepSimulator.Write(path, new SimulationOptions { Subjects = 2, Hours = 0.1, Seed = seed });
        foreach (var night in Directory.GetFiles(path, "*-PSG.edf"))
        {
            using var file = File.OpenWrite(night);
            file.Position = FirstLabelAt;
            file.Write(Encoding.ASCII.GetBytes(string.Concat(montage.Select(label => $"EEG {label}".PadRight(16)))));
        }

        return [$"{name}/sim001-PSG.edf,{name}1,train,{name}", $"{name}/sim002-PSG.edf,{name}2,test,{name}"];
    }
}
