using System.Diagnostics;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Tests.Training;

public sealed class LongRunTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Tasks => [.. Catalog.Names<PretextTaskOptions>()];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Tasks))]
    public void A_stopped_run_resumes_bit_for_bit(string task)
    {
        var config = Config(task, 5);
        using var stop = new CancellationTokenSource();
        var stopping = Tiny.Context with
        {
            Progress = new OnProgress(progress => (progress.Done == 2 ? stop : null)?.Cancel()),
            Cancellation = stop.Token,
        };

        Assert.Throws<OperationCanceledException>(() => Pretrain(config, "run", stopping));

        Assert.Equal(Pretrain(config, "whole"), Pretrain(config, "run"));
    }

    [Theory]
    [InlineData("contrastive")]
    [InlineData("dino")]
    public void Processes_killed_at_random_moments_and_during_a_save_end_bit_for_bit(string task)
    {
        var config = Config(task, 150);
        config = config with { Training = config.Training with { CheckpointEvery = 3 } };
        var random = new RandomSource(0);
        for (var kill = 0; kill < 3; kill++)
        {
            using var process = StartAndWait(config, step: 10 + (30 * kill));
            var saving = kill == 1;
            Thread.Sleep(saving ? 0 : random.Next(40));
            while (saving && !process.HasExited && Directory.GetFiles(folder["run/checkpoints"], "*.partial").Length == 0)
            {
                Thread.Yield();
            }

            process.Kill();
            process.WaitForExit();
            Assert.Equal(137, process.ExitCode);
        }

        Assert.Equal(Pretrain(config, "whole"), Pretrain(config, "run"));
        Assert.Equal(File.ReadAllText(folder["whole/metrics.csv"]), File.ReadAllText(folder["run/metrics.csv"]));
    }

    [Fact]
    public void Sigterm_saves_and_exits_and_a_second_process_is_refused_meanwhile()
    {
        var config = Config("contrastive", 400);
        config = config with { Training = config.Training with { Steps = 1_000_000, CheckpointEvery = 1_000_000 } };
        using var process = StartAndWait(config, step: 2);

        var refusal = Tiny.Refusal(() => Pretrain(config, "run"));
        Eegfm.RunProgram(["sh", "-c", $"kill -TERM {process.Id}"]).Succeeded();
        process.WaitForExit();

        Assert.Contains("another process", refusal);
        Assert.Contains("carries on", process.StandardError.ReadToEnd());
        Assert.True(
            File.Exists(folder[$"run/checkpoints/step-{MetricsLog.Read(folder["run"])[^1]["step"]:0000000000}.safetensors"]));
    }

    [Fact]
    public void A_full_disk_loses_nothing_that_was_saved()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "needs /dev/full");
        var config = Config("contrastive", 6);
        config = config with { Training = config.Training with { CheckpointEvery = 2, KeepCheckpoints = 1 } };
        void FillDisk(RunProgress progress) =>
            _ =
                progress.Done == 3
                    ? File.CreateSymbolicLink(
                        folder[$"run/checkpoints/step-{4:D10}.safetensors.{Environment.ProcessId}.partial"],
                        "/dev/full")
                    : null;

        Assert.Contains(
            "No space left",
            Tiny.Refusal(() => Pretrain(config, "run", Tiny.Context with { Progress = new OnProgress(FillDisk) })));

        Assert.EndsWith("2.safetensors", Assert.Single(Directory.GetFiles(folder["run/checkpoints"], "step-*")));
        Assert.Equal(Pretrain(config, "whole"), Pretrain(config, "run"));
    }

    [Fact]
    public void A_store_of_30000_recordings_trains_within_1024_open_files()
    {
        Benchmarks.LinkedStore.Write(Tiny.Store, folder["store"], 30_000);
        (
            Config("contrastive", 3) with
            {
                Training = new() { Steps = 3, BatchSize = 1024 },
                Task = new ContrastiveOptions { WindowS = 2 },
                Split = new() { ValidationShare = 0 },
            }
        ).Save(folder["config.yaml"]);
        string[] limited = ["sh", "-c", "ulimit -n 1024 && exec \"$@\"", "sh", .. Eegfm.Command];
        Assert.Contains(
            "pretrained on 24000 subjects",
            Eegfm
                .RunProgram([.. limited, "pretrain", folder["store"], "--config", folder["config.yaml"], "--out", folder["run"]])
                .Succeeded());
    }

    private static ExperimentConfig Config(string task, int steps) =>
        Tiny.Config with
        {
            Task = Catalog.Task(task),
            Encoder = Catalog.Encoder(
                task switch
                {
                    "maeeg" or "bendr" => "bendr layer_drop=0.3",
                    "brainbert" => task,
                    "masked-patches" => "cbramod",
                    _ => "transformer",
                } + " dropout=0.1"),
            Training = new() { Steps = steps, BatchSize = 4 },
        };

    private Process StartAndWait(ExperimentConfig config, int step)
    {
        config.Save(folder["config.yaml"]);
        var process = Eegfm.Start(
            "pretrain",
            Tiny.Store.Folder,
            "--config",
            folder["config.yaml"],
            "--out",
            folder["run"],
            "--device",
            "cpu");
        while (!process.HasExited && !(File.Exists(folder["run/metrics.csv"]) && MetricsLog.Read(folder["run"]).Count >= step))
        {
            Thread.Sleep(5);
        }

        return process;
    }

    // The last checkpoint, with the teacher, the queue and the optimiser.
    private string Pretrain(ExperimentConfig config, string run, RunContext context = null)
    {
        Experiment.Pretrain(Tiny.Store.Folder, config, folder[run], context ?? Tiny.Context).Dispose();
        using var last = SafeTensors.Read(Directory.GetFiles(folder[$"{run}/checkpoints"], "step-*.safetensors").Max());
        return SafeTensors.Checksum(last.Tensors);
    }
}
