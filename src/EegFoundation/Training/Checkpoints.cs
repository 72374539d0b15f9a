using System.Globalization;
using System.Text.Json.Nodes;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>
/// A run's checkpoints: one checksummed safetensors file each. All chance in a step comes from the seed and the step, so
/// weights, optimiser and step are the whole state.
/// </summary>
/// <param name="folder">Where they are kept.</param>
/// <param name="recipe">All that determines the run; a checkpoint of another recipe is refused.</param>
/// <param name="keep">How many are kept.</param>
internal sealed class Checkpoints(string folder, JsonNode recipe, int keep)
{
    public const string FolderName = "checkpoints";
    private const int CurrentVersion = 1;

    /// <summary>The checkpoint that was last written or restored.</summary>
    public string? Newest { get; private set; }

    public static bool Exist(string folder) => Files(folder).Length > 0;

    public void Save(int step, IReadOnlyDictionary<string, Tensor> state)
    {
        var path = Path.Combine(folder, FormattableString.Invariant($"step-{step:D10}.safetensors"));
        SafeTensors.Write(
            path,
            state,
            new Dictionary<string, string>
            {
                ["format_version"] = CurrentVersion.ToString(CultureInfo.InvariantCulture),
                ["step"] = step.ToString(CultureInfo.InvariantCulture),
                ["recipe"] = recipe.ToJsonString(),
            });
        AtomicFile.FlushFolder(folder);
        Newest = path;

        // Files of later steps are damaged ones that the run fell back from; they must not push good ones out.
        var outdated = Files(folder).SkipWhile(file => file != path).Skip(keep);
        foreach (var file in outdated.Concat(Directory.GetFiles(folder, "step-*" + AtomicFile.PartialSuffix)))
        {
            File.Delete(file);
        }
    }

    /// <summary>
    /// Fills <paramref name="state"/> from the newest whole checkpoint and returns its step, or 0 if there is none.
    /// </summary>
    public int Restore(IReadOnlyDictionary<string, Tensor> state, Action<string> warn)
    {
        var files = Files(folder);
        foreach (var path in files)
        {
            using var file = TryRead(path, warn);
            if (file is null)
            {
                continue;
            }

            int Number(string key) =>
                int.TryParse(file.Metadata.GetValueOrDefault(key), CultureInfo.InvariantCulture, out var value) ? value : 0;
            Json.CheckVersion(path, Number("format_version"), CurrentVersion);
            var stored = Recipe.Complete(JsonNode.Parse(file.Metadata.GetValueOrDefault("recipe", "null")));
            if (Json.Differences(stored, recipe).ToList() is { Count: > 0 } changed)
            {
                throw new EegFoundationException(
                    $"{folder}: holds a run with other settings ({string.Join("; ", changed)}). Use its settings, or another "
                        + "folder."
                );
            }

            TensorState.Copy(file.Tensors, state, path);
            Newest = path;
            return Number("step");
        }

        return files.Length == 0
            ? 0
            : throw new EegFoundationException($"{folder}: every checkpoint is damaged. Remove them to start anew.");
    }

    // Newest first.
    private static string[] Files(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder, "step-*.safetensors").OrderDescending(StringComparer.Ordinal)]
            : [];

    private static SafeTensors? TryRead(string path, Action<string> warn)
    {
        try
        {
            return SafeTensors.Read(path);
        }
        catch (EegFoundationException damage)
        {
            warn($"{damage.Message} Trying the checkpoint before it.");
            return null;
        }
    }
}
