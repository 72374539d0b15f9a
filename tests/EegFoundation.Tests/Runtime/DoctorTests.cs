using System.Diagnostics;
using EegFoundation.Diagnostics;
using EegFoundation.Encoders;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Runtime;

public sealed class DoctorTests
{
    [Fact]
    public void With_a_users_libtorch_and_no_tuned_kernels_every_encoder_agrees()
    {
        // A copy, since the system takes a link for the program's own file and would hide a second load of that.
        using var folder = new TempFolder();
        var own = Path.GetDirectoryName(NativeFiles.InProgram(NativeFiles.NameOf("torch_cpu")));
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && NativeFiles.InProgram("libtorch_cuda.so") is null,
            "only the CPU's libtorch, on Linux, gives way to another");
        foreach (var file in Directory.GetFiles(own))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        var (code, output) = RunDoctor(folder.Path);

        Assert.True(code == 0, output);
        Assert.Contains($"libtorch 2.10.0 ({folder.Path}", output);
        Assert.Matches("tuned dropout +off", output);
        Assert.All(Catalog.Names<EncoderOptions>(), name => Assert.Matches($"encoder {name} +forward", output));
    }

    [Fact]
    public void Without_a_libtorch_it_still_reports()
    {
        using var empty = new TempFolder();

        var (code, output) = RunDoctor(empty.Path);

        Assert.Equal(1, code);
        Assert.Matches("(?s)system .*MPI .*back end +FAULT: .*EEGFM_LIBTORCH", output);
    }

    [Theory]
    [InlineData(1.01, 1)]
    [InlineData(1, 1.1)]
    [InlineData(1e300, 1)] // not finite in float32
    public void A_wrong_output_or_gradient_is_a_fault(double output, double gradient)
    {
        Assert.False(Doctor.Attempt("sound", () => EncoderCheck.Compare(new SkewedOptions(1, 1), CPU)).IsFault);

        var finding = Doctor.Attempt("skewed", () => EncoderCheck.Compare(new SkewedOptions(output, gradient), CPU));

        Assert.True(finding.IsFault);
        Assert.Contains("too far", finding.Text);
    }

    private static (int Code, string Output) RunDoctor(string libtorch)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Eegfm.Command[0], [Eegfm.Command[1], "doctor", "--device", "cpu", "--threads", "1"])
            {
                RedirectStandardOutput = true,
                Environment = { [UserLibtorch.Variable] = libtorch, [TunedKernels.Variable] = "0" },
            });
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output);
    }

    private sealed record SkewedOptions(double Output, double Gradient) : EncoderOptions
    {
        protected override Encoder Create(SignalShape input) => new Skewed(this, input);
    }

    /// <summary>Wrong in float32 alone, as a faulty kernel is.</summary>
    private sealed class Skewed(SkewedOptions options, SignalShape input) : Encoder(options, input)
    {
        private readonly Linear layer = nn.Linear(input.Samples, 4);

        public override int Width => 4;

        public override Tensor Tokens(Tensor windows)
        {
            var right = layer.forward(windows);
            return windows.dtype == ScalarType.Float64
                ? right
                : (right.detach() * options.Output) + ((right - right.detach()) * options.Gradient);
        }
    }
}
