using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class OptimizerTests
{
    private static readonly Reference Expected = Reference.Load("Training/optimizer_reference.json");

    [Fact]
    public void Training_with_warmup_cosine_and_clipping_follows_PyTorch()
    {
        using var scope = NewDisposeScope();
        using var task = new GivenGradients();
        var options = new TrainingOptions
        {
            Steps = 8,
            BatchSize = 2,
            Warmup = 0.25,
            LearningRate = 0.1,
            WeightDecay = 0.3,
            ClipNorm = 2,
        };
        var samples = new UnlabelledSamples(Tiny.Store, Tiny.Store.Subjects, WindowRequest.One(1), null);

        new Trainer(task, samples, options, new RandomSource(0), Tiny.Context) { Stage = "test" }.Run();

        Reference.AssertClose(Expected["AdamW"][0].Tensor, task.get_parameter("weight"));
        Reference.AssertClose(Expected["AdamW"][1].Tensor, task.get_parameter("bias"));
    }

    private sealed class GivenGradients : TrainingTask
    {
        private readonly Parameter weight = nn.Parameter(Expected["start"][0].Tensor.clone());
        private readonly Parameter bias = nn.Parameter(Expected["start"][1].Tensor.clone());

        public GivenGradients()
            : base("given", Tiny.Transformer.Build(new SignalShape(100, 100))) => RegisterFields();

        public override bool LooksAcrossBatch => false;

        public override Tensor[] Forward(Batch batch) => [];

        public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
            (weight * Expected["gradients"][step.Index][0].Tensor).sum()
            + (bias * Expected["gradients"][step.Index][1].Tensor).sum();
    }
}
