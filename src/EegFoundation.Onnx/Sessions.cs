using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using Microsoft.ML.OnnxRuntime;

namespace EegFoundation.Onnx;

/// <summary>Starts ONNX Runtime without its telemetry, which its own builds would send to Microsoft.</summary>
internal static partial class Sessions
{
    private const string TelemetrySwitch = "ORT_DISABLE_TELEMETRY";

    public static InferenceSession Open(byte[] file, int threads)
    {
        // Outside Windows, .NET keeps its own copy of the environment, which native code does not see.
        if (OperatingSystem.IsWindows())
        {
            Environment.SetEnvironmentVariable(TelemetrySwitch, Environment.GetEnvironmentVariable(TelemetrySwitch) ?? "1");
        }
        else if (SetNativeVariable(TelemetrySwitch, "1", overwrite: 0) != 0)
        {
            throw new EegFoundationException($"{TelemetrySwitch} could not be set; set it to 1 before the program starts.");
        }

        using var options = new SessionOptions { IntraOpNumThreads = threads };
        return new InferenceSession(file, options);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
