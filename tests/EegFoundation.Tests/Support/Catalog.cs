using EegFoundation.Encoders;
using EegFoundation.Experiments;
using EegFoundation.Experiments.Configs;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Support;

/// <summary>Tiny settings for every built-in encoder and task. The contract tests fail for one that is missing here.</summary>
internal static class Catalog
{
    /// <summary>The shortest whole number of seconds that every encoder takes.</summary>
    public const int WindowS = 16;

    private static readonly Dictionary<string, string> EncoderSettings = new()
    {
        ["transformer"] = "layers: 2, width: 16, heads: 2, feed_forward: 16, hop_s: 1",
        ["usleep"] = "depth: 3, filters: 3, kernel: 3",
        ["thesis-cnn"] = "filters: 2, width: 16",
        ["stagernet"] = "filters: 2, width: 16, dropout: 0",
        ["contrawr-cnn"] = "dropout: 0",
        ["bendr"] = "filters: 16, layers: 1, heads: 2, feed_forward: 16, feature_layer: 1, dropout: 0, layer_drop: 0",
    };

    private static readonly Dictionary<string, string> TaskSettings = new()
    {
        ["contrastive"] = "max_mask_rate: 0.3",
        ["dino"] =
            "hidden_width: 16, bottleneck_width: 8, prototypes: 8, global_lengths_s: [3, 4], local_lengths_s: [1, 2], max_mask_rate: 0.1, "
            + "freeze_prototypes: 0, momentum: 0.9, final_teacher_temperature: 0.04",
        ["relative-positioning"] = "dropout: 0",
        ["contrawr"] = "momentum: 0.9, augmentations: [mixed-noise]",
        ["maeeg"] = "mask_rate: 0.3, mask_chunks: 2",
    };

    public static IEnumerable<string> Names<T>() =>
        Registry.All(typeof(T)).Where(type => type.Assembly == typeof(T).Assembly).Select(Registry.NameOf);

    public static EncoderOptions Encoder(string name) => Parse($"encoder: {{type: {name}, {EncoderSettings[name]}}}").Encoder;

    public static PretextTaskOptions Task(string name) =>
        Parse($"task: {{type: {name}, window_s: {WindowS}, {TaskSettings[name]}}}").Task;

    private static ExperimentConfig Parse(string yaml) => ExperimentConfig.Bind(new YamlReader(yaml, _ => "catalog").Read(), []);
}
