using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Runtime;

namespace EegFoundation.Models;

/// <summary>What a model hands on to one that starts from it.</summary>
internal static class Lineage
{
    public static string Checksum(EegModel model) => SafeTensors.Checksum(model.Encoder.state_dict());

    public static string ChecksumOfSaved(string folder)
    {
        using var model = EegModel.Load(folder, new RunContext { Device = "cpu" });
        return Checksum(model);
    }

    /// <summary>
    /// A copy of <paramref name="parent"/> on the CPU, to be trained on <paramref name="store"/>. It keeps the seed and the
    /// window that the first ancestor was built with, so that the whole line has one untrained baseline.
    /// </summary>
    public static EegModel Child(EegModel parent, Store store, Action<string> warn)
    {
        var config = parent.Config with
        {
            Input = parent.Config.Input with { Montage = MontageFor(parent, store, warn) },
            Data = store.Data,

            // With the names that this store has for them, under which a later store may hold other nights of theirs.
            PretrainedOn = [.. parent.SeenIn(store).Order(StringComparer.Ordinal)],
            Ancestors = [.. parent.Config.Ancestors, new Ancestor(parent.Config.Task, Checksum(parent))],
        };
        var encoder = config.Encoder.Build(config.Input);
        TensorState.Copy(parent.Encoder.state_dict(), encoder.state_dict(), "the model to start from");
        return new EegModel(config, encoder);
    }

    /// <summary>
    /// Each key of a section that is <paramref name="asked"/> otherwise than the model has it, with both values in words.
    /// </summary>
    public static List<(string Key, string Text)> Contradictions<T>(string section, T ofModel, T asked)
    {
        var (own, other) = (Json.ToNode(ofModel).AsObject(), Json.ToNode(asked).AsObject());
        bool Differs(string key) => !JsonNode.DeepEquals(own[key], other[key]);
        static string Show(JsonNode? node) => node?.ToJsonString() ?? "null";

        // The other keys of two types do not compare.
        var keys = Differs(Registry.TypeKey) ? [Registry.TypeKey] : own.Select(entry => entry.Key).Where(Differs);
        return
        [
            .. keys.Select(key =>
                ($"{section}.{key}", $"{section}.{key} is {Show(other[key])}, but the model has {Show(own[key])}")),
        ];
    }

    private static IReadOnlyList<string>? MontageFor(EegModel parent, Store store, Action<string> warn)
    {
        if (parent.Config.Input.Montage is not { } montage)
        {
            return null;
        }

        if (store.Recordings.FirstOrDefault(recording => !montage.All(recording.Offers)) is not { } lacking)
        {
            CommonMontage.WarnOfSilence(store, montage, warn);
            return montage;
        }

        // The weights of an encoder that joins single channels fit any montage.
        return parent.Config.Encoder.TakesOneChannel
            ? CommonMontage.Find(store, warn)
            : throw new EegFoundationException(
                $"{store.Source}: the model to start from takes the channels {string.Join(", ", montage)}, but {lacking.Id} has "
                    + $"{string.Join(", ", lacking.ChannelNames)}. If the files have them, name them in data.channels.");
    }
}
