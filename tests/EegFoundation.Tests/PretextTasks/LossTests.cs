using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.ContraWr;
using EegFoundation.PretextTasks.Dino;
using EegFoundation.PretextTasks.Maeeg;
using EegFoundation.PretextTasks.RelativePositioning;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class LossTests
{
    private static readonly Reference Expected = Reference.Load("PretextTasks/losses_reference.json");

    [Fact]
    public void Dino_with_Sinkhorn() =>
        LossReference.Check(Expected["dino_sinkhorn"], x =>
            DinoLoss.CrossEntropy(x[0], DinoLoss.Sinkhorn(x[1].detach(), 0.04), 0.1));

    [Fact]
    public void Dino_with_a_centre() =>
        LossReference.Check(Expected["dino_centered"], x =>
            DinoLoss.CrossEntropy(x[0], DinoLoss.Centered(x[1].detach(), arange(6) / 50.0, 0.04), 0.1));

    [Theory]
    [InlineData(WorldRepresentation.Mean)]
    [InlineData(WorldRepresentation.Weighted)]
    [InlineData(WorldRepresentation.Nearest)]
    public void ContraWr(WorldRepresentation world) =>
        LossReference.Check(Expected[$"contrawr_{world}"], x => ContraWrLoss.Compute(
                x[0],
                x[1],
                new ContraWrOptions
                {
                    World = world,
                    Margin = 0.1,
                    Neighbours = 2,
                }));

    [Fact]
    public void Maeeg() => LossReference.Check(Expected["maeeg"], x => MaeegTask.Distance(x[0], x[1]).mean());

    [Fact]
    public void Relative_positioning()
    {
        var encoder = (Tiny.Transformer with { Width = 3, Heads = 1 }).Build(new SignalShape(100, 3000));
        using var task = (RelativePositioningTask)new RelativePositioningOptions { Dropout = 0 }.Build(encoder);
        using (no_grad())
        {
            task.get_parameter("head.1.weight").copy_(tensor(new[] { 0.5f, -1, 2 }));
            task.get_parameter("head.1.bias").fill_(0.25);
        }

        LossReference.Check(Expected["relative_positioning"], x =>
            task.Loss([task.Score(x[0], x[1]), tensor(new long[] { 1, 0, 0, 1 })], new TrainingStep(0, 1)));
    }
}
