using EegFoundation.Encoders;
using EegFoundation.Encoders.BrainBert;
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
        ["biot"] = "layers: 1, width: 16, heads: 2, feed_forward: 16, hop_s: 2",
        ["seqclr"] = "scale: 0.02, blocks: 1, kernel: 4",
        ["eegnet"] = "filters: 2, spatial_filters: 1, kernel: 8, dropout: 0",
        ["brainbert"] =
            "layers: 1, width: 16, heads: 2, feed_forward: 16, dropout: 0, convolution_dropout: 0, frame_s: 0.8, hop_s: 0.2, standardize_bins: false",
        ["usleep"] = "levels: 3, filters: 3, kernel: 3",
        ["thesis-cnn"] = "filters: 2, width: 16",
        ["stagernet"] = "filters: 2, width: 16, dropout: 0",
        ["contrawr-cnn"] = "dropout: 0",
        ["bendr"] = "filters: 16, layers: 1, heads: 2, feed_forward: 16, feature_layer: 1, dropout: 0, layer_drop: 0",
        ["published-biot"] =
            "layers: 1, width: 16, heads: 2, frame_samples: 100, dropout: 0, token_dropout: 0, channel_table: [C3-A2, C4-A1, C3, C4]",
        ["cbramod"] = "layers: 1, filters: 5, heads: 2, patch_samples: 100, dropout: 0",
        ["labram"] = "layers: 1, filters: 4, heads: 2, feed_forward: 16, patch_samples: 100",
    };

    private static readonly Dictionary<string, string> TaskSettings = new()
    {
        ["contrastive"] = "max_mask_rate: 0.3",
        ["dino"] =
            "hidden_width: 16, bottleneck_width: 8, prototypes: 8, global_lengths_s: [3, 4], local_lengths_s: [1, 2], max_mask_rate: 0.1, "
            + "frozen_prototypes_share: 0, momentum: 0.9, final_teacher_temperature: 0.04",
        ["relative-positioning"] = "dropout: 0",
        ["contrawr"] = "momentum: 0.9, augmentations: [mixed-noise]",
        ["biot"] = "temperature: 0.2",
        ["seqclr"] = "projector_width: 4, recombine: false, augmentations: [dc-shift]",
        ["simclr"] = "max_mask_rate: 0.3",
        ["moco"] = "max_mask_rate: 0.1, queue_size: 2, momentum: 0.999",
        ["byol"] = "max_mask_rate: 0.1",
        ["simsiam"] = "max_mask_rate: 0.1",
        ["temporal-shuffling"] = "dropout: 0",
        ["cpc"] = "context_windows: 2, predicted_windows: 1, context_width: 16",
        ["bendr"] = "span: 2, start_probability: 0.2",
        ["brainbert"] = "start_probability: 0.2",
        ["maeeg"] = "mask_rate: 0.3, mask_chunks: 2",
        ["masked-patches"] = "mask_rate: 0.5",
    };

    public static IEnumerable<string> Names<T>() =>
        Registry.All(typeof(T)).Where(type => type.Assembly == typeof(T).Assembly).Select(Registry.NameOf);

    /// <summary>The settings of each encoder that give another network.</summary>
    public static IEnumerable<string> Variants =>
        [
            "usleep variant=original",
            "biot attention=linformer",
            "biot attention=kernel original=true pooling=mean",
            "seqclr variant=recurrent",
            "brainbert pooled_parts=2",
            "brainbert embedding=convolution layers=0",
            .. Enum.GetNames<BrainBertEmbedding>().Skip(1).Select(name => $"brainbert embedding={name}"),
        ];

    /// <summary>A name, and perhaps settings such as <c>variant=original</c> after it.</summary>
    public static EncoderOptions Encoder(string name) =>
        name.Split(' ') is [var type, .. var settings]
            ? Parse(
                $"encoder: {{type: {type}, {EncoderSettings[type]}}}",
                [.. settings.Select(setting => $"encoder.{setting}")]
            ).Encoder
            : null;

    /// <summary>An encoder that the task takes.</summary>
    public static string EncoderFor(string task) =>
        task switch
        {
            "maeeg" or "bendr" => "bendr",
            "brainbert" => task,
            "masked-patches" => "cbramod",
            _ => "transformer",
        };

    /// <summary>Shorter for encoders with a token for every sample, which are slow.</summary>
    public static int WindowOf(string encoder) =>
        encoder == "contrawr-cnn" ? WindowS
        : encoder.Contains("recurrent") || encoder.Contains("embedding=") ? 1
        : 4;

    public static PretextTaskOptions Task(string name) =>
        Parse($"task: {{type: {name}, window_s: {WindowS}, {TaskSettings[name]}}}").Task;

    private static ExperimentConfig Parse(string yaml, params string[] overrides) =>
        ExperimentConfig.Bind(new YamlReader(yaml, _ => "catalog").Read(), overrides);
}
