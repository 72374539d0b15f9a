using EegFoundation.Augmentations;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Encoders.USleep;
using EegFoundation.Evaluation;
using EegFoundation.Experiments;
using EegFoundation.Experiments.Configs;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Experiments;

public sealed class ConfigTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Shipped =>
        [.. Directory.GetFiles(Path.Combine(TestPaths.Root, "configs")).Select(Path.GetFileName)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_guessed_code_page_is_said()
    {
        File.WriteAllBytes(folder["latin.yaml"], System.Text.Encoding.Latin1.GetBytes("seed: 1\ndata: {unit: µV}\n"));
        var warnings = new List<string>();
        Assert.Equal("µV", ExperimentConfig.Bind(ConfigFile.Read(folder["latin.yaml"], warnings.Add), []).Data.Unit);
        Assert.StartsWith($"{folder["latin.yaml"]}: Line 2 is not UTF-8", Assert.Single(warnings));
    }

    [Fact]
    public void A_config_extends_another_and_overrides_come_last()
    {
        File.WriteAllText(
            folder["base.yaml"],
            "encoder: {preset: small, dropout: 0.2}\ntask: contrastive\ntraining: {steps: 5, batch_size: 4}");
        var config = Load(
            "extends: base.yaml\ntraining: {steps: 2e3, clip_norm: null}\nevaluation: {finetune: {steps: 7}}",
            "encoder.dropout=0.3",
            "evaluation.methods=linear,finetune");

        Assert.Equal(new TransformerOptions { Preset = TransformerPreset.Small, Dropout = 0.3 }, config.Encoder);
        Assert.IsType<ContrastiveOptions>(config.Task);
        Assert.Equal((2000, 4, null), (config.Training.Steps, config.Training.BatchSize, config.Training.ClipNorm));
        Assert.Equal([EvaluationMethod.Linear, EvaluationMethod.Finetune], config.Evaluation.Methods);
        Assert.Equal((7, 5e-5), (config.Evaluation.Finetune.Steps, config.Evaluation.Finetune.LearningRate));
    }

    [Fact]
    public void A_type_given_by_name_alone_survives_an_override() =>
        Assert.Equal(new USleepOptions { Dropout = 0.3 }, Load("encoder: usleep", "encoder.dropout=0.3").Encoder);

    [Fact]
    public void Lists_hold_types_of_their_own()
    {
        var task = (ContrastiveOptions)
            Load("task:\n  type: contrastive\n  augmentations: [amplitude-scale, {type: amplitude-scale, max_gain: 3}]").Task;
        Assert.Equal([new AmplitudeScale(), new AmplitudeScale { MaxGain = 3 }], task.Augmentations);
    }

    [Theory]
    [InlineData(
        "training:\n  steps: 1\n  bach_size: 4",
        "line 3: the key 'training.bach_size' is unknown; the nearest valid key is 'training.batch_size'"
    )]
    [InlineData("seed: 1\ntrainig:\n  steps: 1", "line 2: the key 'trainig' is unknown; the nearest valid key is 'training'")]
    [InlineData("training:\n  steps: 0", "line 2: training.steps is 0; it must be at least 1")]
    [InlineData("training: {steps: 1.5}", "a whole number")]
    [InlineData("training:\n  learning_rate: 0,001", "training.learning_rate is '0,001'")]
    [InlineData("encoder: {preset: tiny}", "one of small, base, large")]
    [InlineData("encoder: {width: 30}", "encoder.width is 30; it must be a multiple of the 8 heads")]
    [InlineData("task: {type: contrastiv}", "the type 'contrastiv' is unknown")]
    [InlineData("seed: 1\nseed: 2", "line 2: the key 'seed' is given twice")]
    [InlineData("seed: [1", "not valid YAML")]
    [InlineData("training:\n  steps: 3\n\tbatch_size: 4", "line 3: is indented with a tab")]
    [InlineData("seed: 1\n\ntraining:\n\tbatch_size: 4", "line 4: is indented with a tab")]
    [InlineData("extends: config.yaml", "circle")]
    [InlineData("", "empty")]
    public void A_fault_is_named_with_its_file_and_line(string yaml, string expected)
    {
        var message = Tiny.Refusal(() => Load(yaml));
        Assert.Contains("config.yaml", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_shipped_config_survives_being_saved_resolved(string name)
    {
        var config = ExperimentConfig.Load(Path.Combine(TestPaths.Root, "configs", name), "split.test_subjects=['007', 'null']");
        config.Save(folder["resolved.yaml"]);
        Assert.Equal(Json.ToNode(config).ToString(), Json.ToNode(ExperimentConfig.Load(folder["resolved.yaml"])).ToString());
    }

    [Fact]
    public void PyYAML_reads_a_saved_config_as_we_do()
    {
        const string Python = "/usr/bin/python3";
        Assert.SkipUnless(File.Exists(Python) && Eegfm.RunProgram([Python, "-c", "import yaml"]).ExitCode == 0, "needs PyYAML");
        string[] names =
            ["007", "1e3", "No", "on", "y", "Null", "~", "1:30", "2020-01-01", "C3:M2", "a, b", "a #b", "O'Neil", "Zoë", "="];
        var config = new ExperimentConfig
        {
            Split = new() { TestSubjects = names },
            Data = new() { Weights = names.ToDictionary(name => name, _ => 1e30) },
            Training = new() { WeightDecay = 1.5e-7 },
        };
        config.Save(folder["saved.yaml"]);
        const string AsJson = "import json, sys, yaml; print(json.dumps(yaml.safe_load(open(sys.argv[1], encoding='utf-8'))))";

        var theirs =
            System.Text.Json.Nodes.JsonNode.Parse(Eegfm.RunProgram([Python, "-c", AsJson, folder["saved.yaml"]]).Succeeded());

        Assert.Empty(Json.Differences(Json.ToNode(config), theirs));
        Assert.Empty(Json.Differences(Json.ToNode(config), Json.ToNode(ExperimentConfig.Load(folder["saved.yaml"]))));
    }

    private ExperimentConfig Load(string yaml, params string[] overrides)
    {
        File.WriteAllText(folder["config.yaml"], yaml);
        return ExperimentConfig.Load(folder["config.yaml"], overrides);
    }
}
