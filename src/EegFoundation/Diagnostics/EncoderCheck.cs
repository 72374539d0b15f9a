using EegFoundation.Encoders;
using EegFoundation.Encoders.Bendr;
using EegFoundation.Encoders.BrainBert;
using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.SeqClr;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Encoders.USleep;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Diagnostics;

/// <summary>
/// Holds an encoder in float32 on a device against itself in float64 on the CPU, where neither tuned kernels nor oneDNN run.
/// </summary>
internal static class EncoderCheck
{
    private const int Batch = 4;

    // Rounding can tip a ReLU or a maximum, which moves gradients more than outputs.
    private const double OutputTolerance = 1e-3, GradientTolerance = 2e-2;
    private static readonly SignalShape Input = new(100, 3000);

    /// <summary>Every loaded encoder, a plugin's too.</summary>
    public static IEnumerable<(string Name, Func<EncoderOptions> Options)> All() =>
        Registry
            .All(typeof(EncoderOptions))
            .Select(type => (Registry.NameOf(type), (Func<EncoderOptions>)(() => Small(type))));

    /// <summary>The differences in words. It throws if they are too large.</summary>
    public static string Compare(EncoderOptions options, Device device)
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        using var tested = options.Build(Input with { Montage = options.ExampleMontage });
        using var reference = tested.Copy();
        var (windows, weights) = (randn(Batch, tested.Channels, Input.Samples), randn(Batch, tested.Width));
        tested.to(device);
        reference.to(ScalarType.Float64);

        var expected = Pass(reference, windows.@double(), weights.@double());
        var actual = WithoutTf32(device, () => Pass(tested, windows.to(device), weights.to(device)));

        var (output, gradient) = (Gap(actual.Output, expected.Output), Gap(actual.Gradient, expected.Gradient));
        var gaps = Invariant($"forward {output:0e0}, backward {gradient:0e0} from the CPU's float64");
        if (output <= OutputTolerance && gradient <= GradientTolerance)
        {
            return gaps;
        }

        if (Gap(reference.Embed(windows.@double()).flatten(), expected.Output) > OutputTolerance)
        {
            return "runs, but draws random numbers, so its results cannot be compared";
        }

        var remedy = device.type == DeviceType.CUDA ? "Update the driver, or use the device 'cpu'"
            : TunedKernels.AreOn ? $"Try {TunedKernels.Variable}=0"
            : "Try another machine";
        throw new EegFoundationException($"{gaps}, which is too far to train with. {remedy}, and please report this.");
    }

    // The large encoders are cut down, so that the check takes seconds. Dropout would differ between the two passes.
    private static EncoderOptions Small(Type type)
    {
        var options = (EncoderOptions)Activator.CreateInstance(type)! switch
        {
            BendrEncoderOptions bendr => bendr with { Filters = 32, Layers = 1, Heads = 2, FeedForward = 64, FeatureLayer = 1 },
            BrainBertEncoderOptions bert => bert with { Layers = 1, Width = 64, Heads = 2, FeedForward = 64 },
            PublishedEncoderOptions published => published with { Layers = 1 },
            SeqClrEncoderOptions seqClr => seqClr with { Scale = 0.05, Blocks = 1, Kernel = 8 },
            TransformerOptions transformer => transformer with { Layers = 2 },
            USleepOptions uSleep => uSleep with { Levels = 6 },
            var other => other,
        };
        foreach (var setting in type.GetProperties().Where(setting => setting.CanWrite && setting.PropertyType == typeof(double)))
        {
            if (setting.Name.Contains("Drop", StringComparison.Ordinal))
            {
                setting.SetValue(options, 0.0);
            }
        }

        return options;
    }

    private static (Tensor Output, Tensor Gradient) Pass(Encoder encoder, Tensor windows, Tensor weights)
    {
        encoder.train();
        var embeddings = encoder.Embed(windows);
        if (embeddings.requires_grad)
        {
            (embeddings * weights).sum().backward();
        }

        var gradients = encoder.parameters().Select(weight => (weight.grad ?? zeros_like(weight)).flatten().cpu().@double());
        return (embeddings.detach().flatten().cpu().@double(), cat([zeros(1, ScalarType.Float64), .. gradients]));
    }

    // TF32 keeps three digits, which would hide a small fault.
    private static T WithoutTf32<T>(Device device, Func<T> compute)
    {
        if (device.type != DeviceType.CUDA)
        {
            return compute();
        }

        var before = (backends.cudnn.allow_tf32, backends.cuda.matmul.allow_tf32);
        (backends.cudnn.allow_tf32, backends.cuda.matmul.allow_tf32) = (false, false);
        try
        {
            return compute();
        }
        finally
        {
            (backends.cudnn.allow_tf32, backends.cuda.matmul.allow_tf32) = before;
        }
    }

    private static double Gap(Tensor actual, Tensor expected) =>
        ((actual - expected).norm() / expected.norm().clamp_min(1e-30)).item<double>();
}
