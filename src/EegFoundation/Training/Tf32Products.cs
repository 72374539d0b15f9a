using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>While it lives, CUDA may compute float32 matrix products in TF32. The switch is process-wide.</summary>
internal sealed class Tf32Products : IDisposable
{
    private readonly bool before = backends.cuda.matmul.allow_tf32;

    public Tf32Products() => backends.cuda.matmul.allow_tf32 = true;

    public void Dispose() => backends.cuda.matmul.allow_tf32 = before;
}
