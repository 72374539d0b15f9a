using System.Runtime.CompilerServices;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Support;

/// <summary>Four short simulated nights and a tiny recipe, made once for all tests.</summary>
internal static class Tiny
{
    private static readonly Lazy<(string Data, Store Store)> Made = new(() =>
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        SleepSimulator.Write(folder["data"], new SimulationOptions { Subjects = 4, Hours = 1 });
        return (folder["data"], Store.Prepare(folder["data"], folder["store"], context: Context));
    });

    // Tiny tensors gain nothing from threads, and threads that spin make a busy machine crawl.
    [ModuleInitializer]
    internal static void UseOneThread() => set_num_threads(1);

    // cuDNN's TF32 keeps three digits, and the tests compare four.
    [ModuleInitializer]
    internal static void UseFullPrecision() => backends.cudnn.allow_tf32 = false;

    /// <summary>The context of the contract tests, which <c>EEGFM_TEST_DEVICE=cuda</c> moves to a GPU.</summary>
    public static RunContext OnTestDevice =>
        Context with
        {
            Device = Environment.GetEnvironmentVariable("EEGFM_TEST_DEVICE") ?? "cpu",
        };

    public static string Data => Made.Value.Data;

    public static Store Store => Made.Value.Store;

    public static SubjectSplit Split => SubjectSplit.Create(Store, new SplitOptions { TestSubjects = ["sim004"] });

    public static RunContext Context => new() { Device = "cpu", Warn = _ => { } };

    public static TransformerOptions Transformer =>
        new()
        {
            Layers = 2,
            Width = 16,
            Heads = 2,
            FeedForward = 32,
        };

    public static PretrainingOptions Recipe(int steps = 6) =>
        new()
        {
            Encoder = Transformer,
            Monitors = new() { Times = 0 },
            Training = new TrainingOptions { Steps = steps, BatchSize = 8 },
        };

    public static ExperimentConfig Config =>
        new()
        {
            Encoder = Transformer,
            Task = new ContrastiveOptions(),
            Training = Recipe().Training,
            Monitors = Recipe().Monitors,
        };

    public static float[] Weights(nn.Module module) =>
        [
            .. module
                .state_dict()
                .Values.Where(value => value.dtype == ScalarType.Float32)
                .SelectMany(value => value.cpu().data<float>().ToArray()),
        ];

    public static string Refusal(Action action) => Assert.Throws<EegFoundationException>(action).Message;
}

/// <summary>Progress that is handled at once, on the reporting thread.</summary>
internal sealed class OnProgress(Action<RunProgress> handle) : IProgress<RunProgress>
{
    public void Report(RunProgress value) => handle(value);
}
