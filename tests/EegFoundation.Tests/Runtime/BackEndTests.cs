using System.Text.Json;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Runtime;

public sealed class BackEndTests
{
    [Theory]
    [InlineData("cpu", "osx-arm64", "libtorch-cpu-osx-arm64")]
    [InlineData("cuda", "linux-x64", "TorchSharp-cuda-linux")]
    [InlineData("cuda", "win-x64", "TorchSharp-cuda-windows")]
    public void One_property_picks_the_back_end(string backEnd, string platform, string package)
    {
        var project = Path.Combine(TestPaths.Root, "src", "EegFoundation.Cli");
        var properties = $"-p:TorchBackend={backEnd};TorchPlatform={platform}";

        var evaluated = Eegfm
            .RunProgram(["dotnet", "msbuild", project, properties, "-getItem:PackageReference"])
            .Succeeded();

        var names = JsonElement
            .Parse(evaluated)
            .GetProperty("Items")
            .GetProperty("PackageReference")
            .EnumerateArray()
            .Select(item => item.GetProperty("Identity").GetString());
        Assert.StartsWith(package, Assert.Single(names, name => name.Contains("torch", StringComparison.OrdinalIgnoreCase)));
    }

    [Fact]
    public void Only_the_cuda_back_end_has_a_stream_for_copies() =>
        Assert.Equal(cuda.is_available(), CopyStream.TryCreate(new Device(DeviceType.CUDA, 0)) is not null);
}
