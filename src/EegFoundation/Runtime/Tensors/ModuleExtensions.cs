using static TorchSharp.torch;

namespace EegFoundation.Runtime;

internal static class ModuleExtensions
{
    public static Device Device(this nn.Module module) => module.parameters().FirstOrDefault()?.device ?? CPU;

    public static long ParameterCount(this nn.Module module) => module.parameters().Sum(parameter => parameter.NumberOfElements);

    /// <summary>Seeds torch's own generators, from which initial weights and dropout are drawn.</summary>
    public static void SeedTorch(this RandomSource random)
    {
        // Unlike PyTorch's, TorchSharp's manual_seed leaves the GPUs' generators alone.
        var seed = random.NextInt64();
        manual_seed(seed).Dispose();
        if (cuda.is_available())
        {
            cuda.manual_seed_all(seed);
        }
    }

    /// <summary>Draws each matrix and kernel anew, and sets every bias to zero.</summary>
    public static void Initialize(this nn.Module module, Action<Tensor> draw)
    {
        foreach (var parameter in module.parameters())
        {
            if (parameter.ndim > 1)
            {
                draw(parameter);
            }
            else
            {
                nn.init.zeros_(parameter);
            }
        }
    }
}
