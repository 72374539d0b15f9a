using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks.Maeeg;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class MaeegTests
{
    [Theory]
    [InlineData(105, 0.75, 1, 79)]
    [InlineData(105, 0.5, 10, 52)]
    [InlineData(32, 0.25, 5, 8)]
    public void Masks_have_the_rate_and_the_count_of_runs_asked_for(int tokens, double rate, int chunks, int masked)
    {
        var mask = ChunkMask.Draw(new BatchRandom(new RandomSource(0), 0, 200, CPU), tokens, rate, chunks);

        Assert.All(mask.Kept, kept =>
        {
            var runs = kept.Prepend(-1)
                .Zip(kept.Append(tokens), (before, after) => after - before - 1)
                .Where(length => length != 0)
                .ToList();
            Assert.Equal((chunks, masked), (runs.Count, runs.Sum()));
            Assert.InRange(runs.Max() - runs.Min(), 0, 1);
        });
        Assert.Equal(tokens, mask.Kept.SelectMany(kept => Enumerable.Range(0, tokens).Except(kept)).Distinct().Count());
    }

    [Fact]
    public void The_merged_decoder_equals_its_two_layers_in_turn()
    {
        using var scope = NewDisposeScope();
        using var task = (MaeegTask)
            Catalog.Task("maeeg").Build(Catalog.Encoder("bendr").Build(new SignalShape(100, 1600, ["C3", "C4"])));
        var (state, context) = (task.state_dict(), randn(2, 5, 16));

        var wide = nn.functional.conv_transpose1d(context.transpose(1, 2), state["temporal.weight"], state["temporal.bias"], 96);

        Reference.AssertClose(
            nn.functional.conv1d(wide, state["spatial.weight"].unsqueeze(2), state["spatial.bias"]),
            task.Decode(context));
    }

    [Fact]
    public void A_run_on_100_second_windows_draws_its_figures_and_is_evaluated_on_epochs()
    {
        using var folder = new TempFolder();
        var config = new ExperimentConfig
        {
            Encoder = Catalog.Encoder("bendr"),
            Task = new MaeegOptions { WindowS = 100 },
            Training = Tiny.Recipe(2).Training,
            Monitors = Tiny.Recipe().Monitors,
        };

        var result = Experiment.Run(Tiny.Store.Folder, config, folder.Path, Tiny.Context);

        Assert.InRange(result.Rows[0].Confusion.Total, 110, 120);
        Assert.Equal(
            ["task-attention.png", "task-attention.svg", "task-reconstruction.png", "task-reconstruction.svg"],
            Directory.GetFiles(folder["figures"]).Select(Path.GetFileName).Where(name => name[0] == 't').Order());
    }
}
