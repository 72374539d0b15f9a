using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.Experiments.Configs;
using EegFoundation.Preprocessing;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Experiments;

/// <summary>A whole recipe. A YAML config maps onto it key for key, in snake_case.</summary>
public sealed record ExperimentConfig
{
    internal const string FileName = "config.yaml";
    internal const string Heading = "# Every setting, as EegFoundation resolved it.";

    /// <summary>
    /// Gives the initial weights, the batches, the views and, without <c>split.seed</c>, the split; 0 by default.
    /// </summary>
    public int Seed { get; init; }

    /// <summary>What is read from the files.</summary>
    public DataOptions Data { get; init; } = new();

    /// <summary>Filters, rate, scaling and rejection.</summary>
    public PreprocessingOptions Preprocessing { get; init; } = new();

    /// <summary>Which subjects play which part.</summary>
    public SplitOptions Split { get; init; } = new();

    /// <summary>The encoder; by default the 5.3M transformer.</summary>
    public EncoderOptions Encoder { get; init; } = new TransformerOptions();

    /// <summary>The pretext task. Without one nothing is pretrained, and the encoder is trained on the labels alone.</summary>
    public PretextTaskOptions? Task { get; init; }

    /// <summary>The settings of pretraining.</summary>
    public TrainingOptions Training { get; init; } = new();

    /// <summary>What is measured during pretraining.</summary>
    public MonitorOptions Monitors { get; init; } = new();

    /// <summary>The methods of evaluation and their settings.</summary>
    public EvaluationOptions Evaluation { get; init; } = new();

    /// <summary>The keys that a file or an override gave, which tells a default that is meant from one that is not.</summary>
    internal IReadOnlyList<string> StatedKeys { get; private init; } = [];

    /// <summary>
    /// Reads a YAML config, with all that it <c>extends</c>, and then applies <paramref name="overrides"/> such as
    /// <c>training.steps=100</c>.
    /// </summary>
    public static ExperimentConfig Load(string path, params IEnumerable<string> overrides) =>
        Bind(ConfigFile.Read(path), overrides);

    /// <summary>The defaults, with <paramref name="overrides"/> applied.</summary>
    internal static ExperimentConfig FromOverrides(IEnumerable<string> overrides) => Bind(new ConfigMap("--set", []), overrides);

    /// <summary>Writes every key with its value, so that the file stands alone.</summary>
    public void Save(string path) => AtomicFile.WriteText(path, $"{Heading}\n{ToYaml()}");

    internal PretrainingOptions Pretraining() =>
        new()
        {
            Encoder = Encoder,
            Task = Task!,
            Training = Training,
            Monitors = Monitors,
            Seed = Seed,
        };

    internal string ToYaml() => YamlWriter.Write(Json.ToNode(this));

    /// <summary>This config with <paramref name="overrides"/> applied.</summary>
    internal ExperimentConfig With(IEnumerable<string> overrides) => Under(new ConfigMap("--set", []), overrides);

    internal static ExperimentConfig Bind(ConfigNode file, IEnumerable<string> overrides) =>
        new ExperimentConfig().Under(file, overrides);

    private static IEnumerable<string> KeysOf(ConfigNode node, string prefix) =>
        node is ConfigMap map
            ? map.Entries.SelectMany(entry => KeysOf(entry.Value, $"{prefix}{entry.Key}.").Prepend(prefix + entry.Key))
            : [prefix + Registry.TypeKey]; // A name alone, as in `encoder: eegnet`, states a type.

    private ExperimentConfig Under(ConfigNode file, IEnumerable<string> overrides)
    {
        var merged = overrides.Select(ConfigFile.ParseOverride).Aggregate(file, (under, next) => under.Merge(next));
        return ConfigBinder.Bind(merged, this) with { StatedKeys = [.. StatedKeys.Union(KeysOf(merged, ""))] };
    }
}
