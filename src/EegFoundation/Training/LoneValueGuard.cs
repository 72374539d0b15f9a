using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>
/// While it lives, a network's batch norms refuse to train on a single value of each feature, as a head gets from a micro-batch
/// of one sample. libtorch would make the running variance NaN, which shows only at the next checkpoint.
/// </summary>
internal sealed class LoneValueGuard : IDisposable
{
    private readonly List<Action> removals = [];

    public LoneValueGuard(nn.Module network, string refusal)
    {
        foreach (var norm in network.modules().OfType<BatchNorm>())
        {
            var hook = norm.register_forward_pre_hook((_, input) =>
                norm.training && input.numel() == input.shape[1] ? throw new EegFoundationException(refusal) : input);
            removals.Add(hook.remove);
        }
    }

    public void Dispose() => removals.ForEach(remove => remove());
}
