using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class OptimizerTests
{
    private static readonly Reference Expected = Reference.Load("Training/optimizer_reference.json");

    [Fact]
    public void Weight_decay_follows_its_cosine_and_the_head_may_have_its_own()
    {
        var options = new TrainingOptions { WeightDecay = 0.004, FinalWeightDecay = 0.4 };
        var third = new TrainingStep(100, 300); // cos 60° is a half, so a quarter of the way

        Assert.Equal(0.103, Schedules.WeightDecay(options, third, inEncoder: false), 1e-12);
        Assert.Equal(0.103, Schedules.WeightDecay(options with { HeadWeightDecay = 0.5 }, third, inEncoder: true), 1e-12);
        Assert.Equal(0.5, Schedules.WeightDecay(options with { HeadWeightDecay = 0.5 }, third, inEncoder: false));
    }

    [Theory]
    [InlineData(OptimizerKind.Adamw, 0.999)]
    [InlineData(OptimizerKind.Adam, 0.999)]
    [InlineData(OptimizerKind.Amsgrad, 0.5)]
    [InlineData(OptimizerKind.Sgd, 0.999)]
    [InlineData(OptimizerKind.Lamb, 0.999)]
    [InlineData(OptimizerKind.Lamb, 0.999, "Corrected")]
    public void Training_with_warmup_cosine_and_clipping_follows_PyTorch(OptimizerKind kind, double beta2, string variant = "")
    {
        using var scope = NewDisposeScope();
        using var task = new GivenGradients();
        var options = new TrainingOptions
        {
            Steps = 8,
            BatchSize = 2,
            WarmupShare = 0.25,
            LearningRate = 0.1,
            WeightDecay = 0.3,
            ClipNorm = 2,
            Optimizer = kind,
            Beta2 = beta2,
            Lamb = variant == "" ? new() : new() { BiasCorrection = true, MaxWeightNorm = 1.5 },
        };
        var samples = UnlabelledSamples.TryCreate(Tiny.Store, Tiny.Store.Subjects, WindowRequest.One(1), null);

        new Trainer(task, samples, options, new RandomSource(0), Tiny.Context) { Stage = "test" }.Run();

        Reference.AssertClose(Expected[$"{kind}{variant}"][0].Tensor, task.get_parameter("weight"));
        Reference.AssertClose(Expected[$"{kind}{variant}"][1].Tensor, task.get_parameter("bias"));
    }

    [Fact]
    public void A_large_tensor_moves_as_its_small_parts_do()
    {
        using var scope = NewDisposeScope();
        var (rule, whole, parts) = (UpdateRule.For(new TrainingOptions()), zeros(3, 2, 40_001), zeros(3, 2, 40_001));
        parts[0].copy_(whole[0].normal_());

        for (var count = 1; count <= 3; count++)
        {
            var (gradient, update) = (randn(2, 40_001), new ParameterUpdate(0.1, 0.3, count));
            rule.Apply(whole[0], gradient, [whole[1], whole[2]], update);
            Array.ForEach([0, 1], part => rule.Apply(parts[0, part], gradient[part], [parts[1, part], parts[2, part]], update));
        }

        Reference.AssertClose(parts, whole);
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
