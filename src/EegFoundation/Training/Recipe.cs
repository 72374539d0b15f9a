using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Training;

/// <summary>All that determines a run's weights, as JSON, so that resuming under other settings or data can be refused.</summary>
internal static class Recipe
{
    public static JsonObject Of<T>(
        T options,
        Store store,
        IEnumerable<PreparedRecording> recordings,
        IReadOnlyList<string>? montage,
        Ancestor? parent)
    {
        var recipe = Of(options);
        var signals = recordings
            .Select(recording => $"{recording.Entry.ContentHash}:{recording.Entry.Usable.Sum(span => span.Count)}")
            .ToList();
        var hash = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Join(',', signals)));
        recipe["montage"] = string.Join(", ", montage ?? []);
        recipe["weights"] = Json.ToNode(store.Weights);

        // Under a key that every release compares, so that none resumes this run as if it had no parent.
        var start = parent is null ? "" : $", going on from the model {parent.Checksum}";
        recipe["recordings"] = $"{signals.Count} with the checksum {hash:x16}{start}";
        return recipe;
    }

    /// <summary>
    /// An earlier release's recipe with the keys that came later, at the defaults that give its behaviour. Without them, a run
    /// would be resumed under any value of a new key.
    /// </summary>
    public static JsonNode? Complete(JsonNode? stored)
    {
        if (stored is not JsonObject recipe)
        {
            return stored;
        }

        try
        {
            foreach (var (key, section) in Of(recipe.Deserialize<PretrainingOptions>(Json.Settings)))
            {
                recipe[key] = section?.DeepClone();
            }
        }
        catch (JsonException)
        {
            // It names a type that is not loaded. That differs from this run's, and the comparison says so.
        }

        return recipe;
    }

    /// <summary>The options without the keys that may change between two starts of one run.</summary>
    public static JsonObject Of<T>(T options)
    {
        var recipe = Json.ToNode(options).AsObject();
        recipe.Remove(Options.Key(nameof(PretrainingOptions.Monitors)));
        foreach (
            var free in new[]
            {
                nameof(TrainingOptions.CheckpointEvery),
                nameof(TrainingOptions.KeepCheckpoints),
                nameof(TrainingOptions.MicroBatchSize),
                nameof(TrainingOptions.Tf32),
            })
        {
            recipe["training"]?.AsObject().Remove(Options.Key(free));
        }

        return recipe;
    }
}
