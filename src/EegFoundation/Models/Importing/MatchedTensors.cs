using System.Text.RegularExpressions;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Models.Importing;

/// <summary>A checkpoint's tensors under our names. Each one is used, or known to be unused, or refused.</summary>
internal sealed partial class MatchedTensors
{
    private const int MostNamed = 8;
    private static readonly PublishedModel[] Models = [new BiotImport(), new CBraModImport(), new LabramImport()];

    private readonly Dictionary<string, (string Key, Tensor Value)> used = [];

    public MatchedTensors(IReadOnlyDictionary<string, Tensor> checkpoint)
    {
        int Recognised(PublishedModel model) => checkpoint.Keys.Count(key => model.Ours(Bare(key)) is not null);
        Model = Models.MaxBy(Recognised)!;
        if (Recognised(Model) == 0)
        {
            throw new EegFoundationException(
                $"is no checkpoint of {string.Join(", ", Models.Select(model => model.Name))}: "
                    + (checkpoint.Count == 0 ? "it holds no tensors." : $"its tensors are {Listed([.. checkpoint.Keys])}."));
        }

        var (unknown, heads) = (new List<string>(), new List<string>());
        foreach (var (key, value) in checkpoint.Where(entry => !Model.IsUnused(Bare(entry.Key))))
        {
            if (Model.Ours(Bare(key)) is not { } name)
            {
                (Head().IsMatch(Bare(key)) ? heads : unknown).Add(key);
            }
            else if (!used.TryAdd(name, (key, value)))
            {
                throw new EegFoundationException($"has both '{used[name].Key}' and '{key}', which are one tensor of {Model.Name}.");
            }
        }

        Heads = heads;
        if (unknown.Count > 0)
        {
            throw new EegFoundationException($"looks like {Model.Name}, but that has no place for {Listed(unknown)}.");
        }
    }

    public PublishedModel Model { get; }

    /// <summary>The keys of a classifier or a pretraining head on top of the encoder.</summary>
    public IReadOnlyList<string> Heads { get; }

    public long Values => used.Values.Sum(tensor => tensor.Value.NumberOfElements);

    public long LongestAxis => used.Values.SelectMany(tensor => tensor.Value.shape).Max();

    public int Layers =>
        used.Keys.Select(name => name.Split('.')).Where(parts => parts[0] == "layers").DistinctBy(parts => parts[1]).Count();

    public int FeedForward => Size("layers.0.mlp.fc1.weight", 0);

    public static string Listed(IReadOnlyCollection<string> names, Func<string, string>? spell = null) =>
        string.Join(", ", names.Take(MostNamed).Select(name => $"'{spell?.Invoke(name) ?? name}'"))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    public int Size(string name, int axis) =>
        !used.TryGetValue(name, out var tensor) ? throw Lacks([name])
        : axis < tensor.Value.ndim && tensor.Value.NumberOfElements > 0 ? (int)tensor.Value.shape[axis]
        : throw new EegFoundationException($"'{tensor.Key}' cannot have the shape {Shape(tensor.Value)}.");

    /// <summary>Fills all of an encoder's tensors.</summary>
    public void CopyTo(IReadOnlyDictionary<string, Tensor> targets)
    {
        var mayLack = !used.Keys.Any(Model.MayLack);
        if (targets.Keys.Except(used.Keys).Where(name => !(mayLack && Model.MayLack(name))).ToList() is { Count: > 0 } missing)
        {
            throw Lacks(missing);
        }

        using var noGradient = no_grad();
        foreach (var (name, (key, value)) in used)
        {
            var target = targets.GetValueOrDefault(name)
                ?? throw new EegFoundationException($"looks like {Model.Name}, but that has no place for '{key}'.");
            if (!value.shape.SequenceEqual(target.shape))
            {
                throw new EegFoundationException($"'{key}' is {Shape(value)}, where {Model.Name} needs {Shape(target)}.");
            }

            if (!value.is_floating_point() || !target.copy_(value).isfinite().all().item<bool>())
            {
                throw new EegFoundationException($"'{key}' does not hold finite floating-point numbers.");
            }
        }
    }

    private static string Shape(Tensor tensor) => $"[{string.Join(", ", tensor.shape)}]";

    private static string Bare(string key) => Wrappers().Replace(key, "");

    private EegFoundationException Lacks(IReadOnlyCollection<string> names) =>
        new($"looks like {Model.Name}, but lacks {Listed(names, KeyOfMissing)}.");

    // In the file's own layout: the key of a bias follows from its weight's, and one layer's from another's.
    private string KeyOfMissing(string name)
    {
        var layer = LayerNumber().Match(name).Value;
        return used.Values
            .SelectMany(tensor => new[] { tensor.Key, LayerNumber().Replace(tensor.Key, layer, 1) })
            .SelectMany(key => new[] { key.Replace("weight", "bias"), key.Replace("bias", "weight") })
            .Concat(Model.LoneKeys)
            .FirstOrDefault(key => Model.Ours(Bare(key)) == name, name);
    }

    [GeneratedRegex(@"(?<=(?:layers|blocks)\.)[0-9]+")]
    private static partial Regex LayerNumber();

    // What data-parallel training, compiling, Lightning and the authors' task models put before the encoder's keys.
    [GeneratedRegex(@"^(?:(?:module|_orig_mod|model|backbone|biot|student)\.)+")]
    private static partial Regex Wrappers();

    [GeneratedRegex(@"^(?:final_layer|classifier|head|prediction)\.")]
    private static partial Regex Head();
}
