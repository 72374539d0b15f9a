using EegFoundation.Experiments;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Tests.Training;

public sealed class MpiTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("openmpi", "contrastive", "transformer")]
    [InlineData("mpich", "contrastive", "eegnet")]
    [InlineData("openmpi", "dino", "usleep")]
    [InlineData("mpich", "dino", "transformer")]
    [InlineData("mpich", "contrawr", "contrawr-cnn")]
    [InlineData("openmpi", "contrawr", "transformer")]
    [InlineData("openmpi", "moco", "stagernet")]
    [InlineData("mpich", "moco", "transformer")]
    public void Two_ranks_give_the_loss_and_gradients_of_one(string launcher, string task, string encoder)
    {
        // Without clipping, plain SGD's velocity is the last gradient itself.
        var config = Config(
            task,
            encoder,
            new()
            {
                Steps = 3,
                BatchSize = 8,
                Optimizer = OptimizerKind.Sgd,
                Beta1 = 0,
                ClipNorm = null,
                WeightDecay = 0,
            });
        Launch(launcher, config, Tiny.Store.Folder).Succeeded();
        Experiment.Pretrain(Tiny.Store.Folder, config, folder["one"], Tiny.Context).Dispose();

        AssertSameRun(3);
    }

    [Fact]
    public void A_group_may_lie_across_two_ranks()
    {
        var training = new TrainingOptions { Steps = 3, BatchSize = 10, GroupSize = 3, Optimizer = OptimizerKind.Sgd };
        var config = Config("contrastive", "transformer", training) with { Task = PretrainingOptions.Recommended().Task };
        Launch("mpich", config, Tiny.Store.Folder).Succeeded();
        Experiment.Pretrain(Tiny.Store.Folder, config, folder["one"], Tiny.Context).Dispose();

        AssertSameRun(3);
    }

    [Theory]
    [MemberData(nameof(Mpirun.Launchers), MemberType = typeof(Mpirun))]
    public void Ranks_share_out_the_files_and_their_run_resumes_on_one(string launcher)
    {
        var config = Config(
            "dino",
            "transformer",
            new()
            {
                Steps = 4,
                BatchSize = 8,
                CheckpointEvery = 2,
                Optimizer = OptimizerKind.Sgd,
            });
        Assert.Single(Launch(launcher, config, Tiny.Data).Succeeded().Trim().Split('\n'));
        File.Delete(Checkpoint("two", 4));
        var steps = new List<long>();

        Experiment
            .Pretrain(
                Tiny.Data,
                config,
                folder["two"],
                Tiny.Context with
                {
                    Progress = new OnProgress(progress => steps.AddRange(progress.Stage == "pretrain" ? [progress.Done] : [])),
                })
            .Dispose();
        Experiment.Pretrain(Tiny.Store.Folder, config, folder["one"], Tiny.Context).Dispose();

        Assert.Equal([3, 4], steps);
        AssertSameRun(4);
    }

    [Theory]
    [MemberData(nameof(Mpirun.Launchers), MemberType = typeof(Mpirun))]
    public void An_error_in_one_rank_ends_the_job(string launcher)
    {
        Config("contrastive", "eegnet", new() { Steps = 100_000, BatchSize = 4 }).Save(folder["config.yaml"]);
        string[] command =
        [
            .. Eegfm.Command,
            "pretrain",
            Tiny.Store.Folder,
            "--config",
            folder["config.yaml"],
            "--out",
            folder["two"],
        ];

        // Only the second rank is given a device that is not there.
        var result = Eegfm.RunProgram([
            .. Mpirun.Two(launcher)[..^1],
            "1",
            .. command,
            ":",
            "-n",
            "1",
            .. command,
            "--device",
            "cuda:63",
        ]);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains("rank 1: error: The device 'cuda:63'", result.Errors);
    }

    [Fact]
    public void A_whole_run_with_dropped_layers_is_evaluated_once()
    {
        var config = Config("maeeg", "bendr layer_drop=0.5", new() { Steps = 6, BatchSize = 4 });
        Assert.Single(Launch("openmpi", config, Tiny.Store.Folder, "run").Succeeded().Split('\n'), line =>
            line.Contains("balanced"));
    }

    private static ExperimentConfig Config(string task, string encoder, TrainingOptions training) =>
        Tiny.Config with
        {
            Task = Catalog.Task(task),
            Encoder = Catalog.Encoder(encoder),
            Training = training,
        };

    private Eegfm Launch(string launcher, ExperimentConfig config, string data, string command = "pretrain")
    {
        config.Save(folder["config.yaml"]);
        return Eegfm.RunProgram([
            .. Mpirun.Two(launcher),
            .. Eegfm.Command,
            command,
            data,
            "--config",
            folder["config.yaml"],
            "--out",
            folder["two"],
            "--device",
            "cpu",
        ]);
    }

    private string Checkpoint(string run, int step) => folder[$"{run}/checkpoints/step-{step:D10}.safetensors"];

    private void AssertSameRun(int steps)
    {
        using SafeTensors one = SafeTensors.Read(Checkpoint("one", steps)),
            two = SafeTensors.Read(Checkpoint("two", steps));
        Assert.Equal(
            MetricsLog.Read(folder["one"]).Select(row => row["loss"]),
            MetricsLog.Read(folder["two"]).Select(row => row["loss"]),
            (first, second) => Math.Abs(first - second) < 1e-4);
        Assert.All(one.Tensors.Keys, name =>
            Reference.AssertClose(
                one.Tensors[name],
                two.Tensors[name],
                1e-4 * Math.Max(1, one.Tensors[name].abs().max().@float().item<float>())));
    }
}
