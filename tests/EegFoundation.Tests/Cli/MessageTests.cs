using System.Runtime.Versioning;

namespace EegFoundation.Tests.Cli;

public sealed class MessageTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_flag_out_of_range_is_named_as_it_was_typed() =>
        Assert.StartsWith(
            "error: --hours is 0; it must be",
            Eegfm.RunProgram([.. Eegfm.Command, "simulate", "--out", folder["nights"], "--hours", "0"]).Errors);

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("cpu", 0)]
    [SupportedOSPlatform("linux")]
    public void A_GPU_that_the_back_end_cannot_use_is_named_once(string device, int warnings)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && !TorchSharp.torch.cuda.is_available(), "needs Linux without CUDA");
        File.WriteAllText(folder["nvidia-smi"], "#!/bin/sh\necho 'GPU 0: NVIDIA Pretend 9000 (UUID: GPU-0)'\n");
        File.SetUnixFileMode(folder["nvidia-smi"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        (Tiny.Config with { Training = new() { Steps = 1, BatchSize = 2 } }).Save(folder["config.yaml"]);

        var result = Eegfm.RunProgram([
            "env", $"PATH={folder.Path}:{Environment.GetEnvironmentVariable("PATH")}", .. Eegfm.Command,
            "pretrain", Tiny.Store.Folder, "--config", folder["config.yaml"], "--out", folder["run"], "--device", device]);

        result.Succeeded();
        Assert.Equal(
            warnings, result.Errors.Split('\n').Count(line => line.Contains("GPU (NVIDIA Pretend 9000), but the work runs")));
    }
}
