using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp;

namespace EegFoundation.Diagnostics;

/// <summary>Tells whether this machine computes correctly, and with what.</summary>
public static class Doctor
{
    private static readonly string[] Variables =
    [
        UserLibtorch.Variable, TunedKernels.Variable, "EEGFM_MPI_LIBRARY", "CUDA_VISIBLE_DEVICES", "OMP_NUM_THREADS",
        "MKL_NUM_THREADS", "LD_PRELOAD",
    ];

    /// <summary>
    /// Names the system, back end, devices and tuned kernels, and holds each encoder's forward and backward results on the
    /// context's device against the CPU's in float64. A fault, even a libtorch that does not load, is reported and not thrown.
    /// It seeds torch's global generators.
    /// </summary>
    public static DoctorReport Examine(RunContext? context = null) => Examine(context ?? new RunContext(), null, []);

    internal static DoctorReport Examine(RunContext context, int? torchThreads, IEnumerable<Finding> known)
    {
        List<Finding> findings = [.. Machine(), .. known, Attempt("back end", () => BackEnd(torchThreads))];
        if (!findings[^1].IsFault)
        {
            findings.Add(NumberGuard());
            findings.AddRange(TunedPaths());
            findings.AddRange(OnDevice(context));
        }

        return new DoctorReport(findings);
    }

    /// <summary>Whatever goes wrong becomes a finding, since the report is most needed then.</summary>
    internal static Finding Attempt(string subject, Func<string> examine)
    {
        try
        {
            return new Finding(subject, examine());
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var cause = error as EegFoundationException ?? error.GetBaseException();
            var advice = cause is EegFoundationException ? "" : " Please report this, with all of this text.";
            return new Finding(subject, cause.Message.Split('\n')[0].Trim() + advice, IsFault: true);
        }
    }

    private static IEnumerable<Finding> Machine()
    {
        var version = typeof(Doctor).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        var glibc = NativeFaults.Glibc is { } found ? $", glibc {found}" : "";
        var vectorBits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        var set = Variables
            .Where(name => Environment.GetEnvironmentVariable(name) is not null)
            .Select(name => $"{name}={Environment.GetEnvironmentVariable(name)}");
        yield return new("EegFoundation", $"{version}, on {RuntimeInformation.FrameworkDescription}");
        yield return new("system", $"{RuntimeInformation.OSDescription}, {NativeFiles.Platform}{glibc}");
        yield return new(
            "processor",
            $"{Environment.ProcessorCount} cores, vectors of {vectorBits} bits, "
                + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB of memory");
        yield return new("NVIDIA GPU", UnusedGpu.Name ?? "the driver shows none");
        yield return new("environment", string.Join(' ', set.DefaultIfEmpty("nothing that matters is set")));
    }

    private static string BackEnd(int? threads)
    {
        NativeLoader.Require();
        torch.set_num_threads(threads ?? torch.get_num_threads());
        var version = UserLibtorch.VersionOf(NativeLoader.Libtorch)?.ToString() ?? "of an unknown version";
        return $"libtorch {version} ({NativeLoader.LibtorchFile ?? "found by TorchSharp"}), "
            + $"TorchSharp {typeof(torch).Assembly.GetName().Version?.ToString(3)}, threads: {torch.get_num_threads()}";
    }

    private static Finding NumberGuard() =>
        new(
            "number guard",
            ScalarFinalizer.IsInstalled ? "on" : "off, so a run can end with \"Unknown scalar type\". Run it on 64-bit .NET 10.",
            IsFault: !ScalarFinalizer.IsInstalled);

    private static IEnumerable<Finding> TunedPaths()
    {
        (string Name, bool Applies, string Needs)[] paths =
        [
            ("dropout", true, ""),
            ("GELU", TorchThreads.IsAvailable, "Linux and a libtorch with OpenMP"),
            ("batch norm, AdamW", torch.get_num_threads() <= 4, "at most four threads"),
            ("matrix product", MatrixKernel.IsFaster, "Linux on AMD with AVX-512"),
        ];
        return paths.Select(path => new Finding(
            $"tuned {path.Name}",
            !TunedKernels.AreOn ? $"off, by {TunedKernels.Variable}=0"
            : path.Applies ? "on, for the CPU"
            : $"off: it needs {path.Needs}"));
    }

    private static List<Finding> OnDevice(RunContext context)
    {
        torch.Device? device = null;
        List<Finding> findings =
        [
            Attempt("devices", ListDevices),
            Attempt("device", () => (device = Devices.Resolve(context with { Warn = _ => { } })).ToString()),
        ];
        if (device is null)
        {
            return findings;
        }

        if (context.Device == "auto" && device.type == DeviceType.CPU && UnusedGpu.Name is { } gpu)
        {
            findings.Add(new Finding("unused GPU", Devices.Unused(gpu), IsFault: true));
        }

        // Float32 works without it, so its lack is no fault.
        findings.Add(Attempt("bfloat16", () => TryAutocast(device)) with { IsFault = false });
        foreach (var (name, options) in EncoderCheck.All())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            findings.Add(Attempt($"encoder {name}", () => EncoderCheck.Compare(options(), device)));
        }

        return findings;
    }

    private static string ListDevices()
    {
        var gpus = torch.cuda.is_available() ? torch.cuda.device_count() : 0;
        return string.Join(", ", Enumerable.Range(0, gpus).Select(index => $"cuda:{index}").Prepend("cpu"));
    }

    private static string TryAutocast(torch.Device device)
    {
        Autocast.Check(device);
        return "the back end has autocast";
    }
}
