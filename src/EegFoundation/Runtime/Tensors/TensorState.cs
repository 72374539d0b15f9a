using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>Copies named tensors, such as a module's parameters and buffers.</summary>
internal static class TensorState
{
    /// <summary>
    /// Fills every target from the tensor of the same name; <paramref name="origin"/> names the source in errors.
    /// </summary>
    public static void Copy(
        IReadOnlyDictionary<string, Tensor> source,
        IReadOnlyDictionary<string, Tensor> targets,
        string origin)
    {
        foreach (var name in targets.Keys.Union(source.Keys))
        {
            var (found, wanted) = (Describe(source.GetValueOrDefault(name)), Describe(targets.GetValueOrDefault(name)));
            if (found != wanted)
            {
                throw new EegFoundationException(
                    $"{origin}: does not fit the network: '{name}' is {found} here and {wanted} there.");
            }
        }

        using var noGradient = no_grad();
        foreach (var (name, target) in targets)
        {
            target.copy_(source[name]);
        }
    }

    public static IEnumerable<KeyValuePair<string, Tensor>> Prefixed(
        string prefix,
        IEnumerable<KeyValuePair<string, Tensor>> tensors
    ) => tensors.Select(entry => KeyValuePair.Create(prefix + entry.Key, entry.Value));

    private static string Describe(Tensor? tensor) => tensor is null ? "absent" : $"[{string.Join(", ", tensor.shape)}]";
}
