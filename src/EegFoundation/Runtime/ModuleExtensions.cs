using static TorchSharp.torch;

namespace EegFoundation.Runtime;

internal static class ModuleExtensions
{
    public static Device Device(this nn.Module module) => module.parameters().FirstOrDefault()?.device ?? CPU;

    public static long ParameterCount(this nn.Module module) => module.parameters().Sum(parameter => parameter.NumberOfElements);

    /// <summary>Seeds torch's own generators, from which initial weights and dropout are drawn.</summary>
    public static void SeedTorch(this RandomSource random) => manual_seed(random.NextInt64()).Dispose();
}
