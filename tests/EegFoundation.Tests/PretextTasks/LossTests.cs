using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Bendr;
using EegFoundation.PretextTasks.ContraWr;
using EegFoundation.PretextTasks.Losses;
using EegFoundation.PretextTasks.Positioning;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class LossTests
{
    private static readonly Reference Expected = Reference.Load("PretextTasks/losses_reference.json");

    [Fact]
    public void Dino_with_Sinkhorn() =>
        LossReference.Check(Expected["dino_sinkhorn"], x =>
            DinoLoss.Compute(x[0], DinoLoss.Sinkhorn(x[1].detach(), 0.04), 0.1));

    [Fact]
    public void Dino_with_a_centre() =>
        LossReference.Check(Expected["dino_centered"], x =>
            DinoLoss.Compute(x[0], DinoLoss.Centered(x[1].detach(), arange(6) / 50.0, 0.04), 0.1));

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
                    K = 2,
                }));

    [Fact]
    public void Maeeg() => LossReference.Check(Expected["maeeg"], x => MaeegLoss.Compute(x[0], x[1]).mean());

    [Theory]
    [InlineData("relative_positioning", 3)]
    [InlineData("temporal_shuffling", 6)]
    public void Positioning(string name, int weights)
    {
        var encoder = (Tiny.Transformer with { Width = 3, Heads = 1 }).Build(new SignalShape(100, 3000));
        using var task = (PositioningTask)Catalog.Task(name.Replace('_', '-')).Build(encoder);
        using (no_grad())
        {
            task.get_parameter("head.1.weight").copy_(tensor(new[] { 0.5f, -1, 2, 1, 0.25f, -2 }[..weights]));
            task.get_parameter("head.1.bias").fill_(0.25);
        }

        LossReference.Check(Expected[name], x =>
            task.Loss([task.Score(x), tensor(new long[] { 1, 0, 0, 1 })], new TrainingStep(0, 1)));
    }

    [Theory]
    [InlineData("biot")]
    [InlineData("simclr")]
    [InlineData("seqclr")]
    [InlineData("byol")]
    [InlineData("simsiam")]
    [InlineData("cpc")]
    public void A_tasks_own_loss(string name)
    {
        using var task = Catalog.Task(name).Build(Tiny.Transformer.Build(new SignalShape(100, 3000)));
        LossReference.Check(Expected[name], x => task.Loss(x, new TrainingStep(0, 1)));
    }

    [Fact]
    public void Moco() =>
        LossReference.Check(Expected["moco"], x => InfoNceLoss.WithQueue(x[0], x[1], x[2].detach().UnitRows(), 0.2));

    [Fact]
    public void Bendr() => LossReference.Check(Expected["bendr"], x => BendrLoss
                .Compute(
                    x[0],
                    x[1],
                    tensor(
                        new[,]
                        {
                            { true, true, false, false },
                            { false, false, false, true },
                        }),
                    tensor(new long[] { 1, 3, 3 }).expand(2, 4, 3),
                    new BendrOptions())
                .mean());

    [Fact]
    public void BrainBert() =>
        LossReference.Check(Expected["brainbert"], x =>
            ContentAwareLoss.Compute(ContentAwareLoss.Sums(x[0], x[1].detach(), arange(4).remainder(2).eq(0), 1), 2));

    [Fact]
    public void BrainBert_divided_by_all_large_values() =>
        LossReference.Check(Expected["jaeger"], x =>
        {
            var sums = ContentAwareLoss.Sums(x[0], x[1].detach(), arange(4).remainder(2).eq(0), 1, countAllLarge: true);
            return ContentAwareLoss.Compute(sums, 2);
        });

    [Theory]
    [InlineData("kernel")]
    [InlineData("linformer")]
    public void Attention_ignores_padding(string kind) => LossReference.Check(Expected[kind], x =>
        {
            var (parts, mask) = (x[0].unsqueeze(1).unsqueeze(1).unbind(), arange(4).lt(3).view(1, 1, 1, 4));
            var attended =
                kind == "kernel"
                    ? Attention.Kernel(parts[0], parts[1], parts[2], mask)
                    : Attention.Linformer(parts[0], parts[1], parts[2], mask, 0, x[1]);
            return attended.narrow(2, 0, 3).square().sum();
        });
}
