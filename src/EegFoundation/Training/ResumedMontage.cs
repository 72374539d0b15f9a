using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Training;

/// <summary>A run keeps the montage that it began with, though this release might choose other channels.</summary>
internal static class ResumedMontage
{
    /// <summary>Null for a new run, and for one whose channels the store has otherwise, which its checkpoint refuses.</summary>
    public static IReadOnlyList<string>? Of(string folder, Store store)
    {
        var checkpoints = Path.Combine(folder, Checkpoints.FolderName);
        if (!Checkpoints.Exist(checkpoints))
        {
            return null;
        }

        // The recipe of an encoder that joins single channels names none.
        var montage = InRecipe(checkpoints) ?? (EegModel.Exists(folder) ? EegModel.ReadConfig(folder).Input.Montage : null);
        return montage is not null && Fits(store, montage) ? montage : null;
    }

    // A montage has the order of its fullest recording, so another order there means that rows were renamed.
    private static bool Fits(Store store, IReadOnlyList<string> montage)
    {
        List<int> LivePlaces(PreparedRecording recording) =>
            [.. recording.FindChannels(montage).Where(place => place < recording.Entry.Channels.Count)];
        return store.Recordings.All(recording => montage.All(recording.Offers))
            && store.Recordings.Select(LivePlaces).MaxBy(places => places.Count) is { } fullest
            && fullest.SequenceEqual(fullest.Order());
    }

    private static string[]? InRecipe(string checkpoints)
    {
        foreach (var path in Directory.GetFiles(checkpoints, "step-*.safetensors"))
        {
            try
            {
                using var file = SafeTensors.Read(path);
                var names = (string?)JsonNode.Parse(file.Metadata.GetValueOrDefault("recipe", "null"))?["montage"];
                return string.IsNullOrEmpty(names) ? null : names.Split(", ");
            }
            catch (EegFoundationException)
            {
                // The trainer reports a damaged checkpoint.
            }
        }

        return null;
    }
}
