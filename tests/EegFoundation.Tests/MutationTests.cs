using System.Text;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Experiments;
using EegFoundation.Runtime;
using EegFoundation.Tests.Recordings;
using static TorchSharp.torch;

namespace EegFoundation.Tests;

/// <summary>Whatever is done to a file's bytes, reading it gives a result or the library's own error.</summary>
public sealed class MutationTests : IDisposable
{
    private static readonly string[] Snippets =
    [
        "",
        "-1",
        "0",
        "1e308",
        "99999999999",
        "NaN",
        "\0",
        "\n",
        "\"",
        ",",
        ":",
        "{",
        "[",
        "*a",
        "é",
        " ",
        "\u0014",
    ];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EDF_headers_and_annotations() =>
        Mutate(
            new EdfBytes(EdfBytes.Samples("Cz", [1, 2], [3, 4]), EdfBytes.Notes("+0||$+0~30|N2|", "+5||$+30~30|Sleep stage R|"))
            {
                Variant = "EDF+D",
            }.ToArray(),
            Inspect,
            keepLength: true);

    [Fact]
    public void BrainVision_headers_and_markers()
    {
        File.WriteAllBytes(folder["old.eeg"], new byte[40]);
        var markers =
            "[Marker Infos]\nMk1=New Segment,,1,1,0,20200102230000000000\nMk2=New Segment,,4,1,0,20200102230010000000\nMk3=Comment,N2,6,1,0";
        folder.Write("old.vmrk", markers);
        var header = BrainVisionTests.Header("DataFormat=BINARY DataOffset=4 DataPoints=9 BinaryFormat=INT_16");
        Mutate(Encoding.UTF8.GetBytes(header), Inspect);
        folder.Write("mutated.vhdr", header.Replace("old.vmrk", "mutated"));
        Mutate(Encoding.UTF8.GetBytes(markers), _ => Inspect(folder["mutated.vhdr"]));
    }

    [Fact]
    public void NumPy_headers() => Mutate(NpyTests.Bytes("<i2", "False", "2, 3", "010002000300040005000600"), Inspect);

    [Theory]
    [InlineData("# 0: Wake, 1: N1; 30 s epochs\n0\n1\n1\n")]
    [InlineData("onset,duration,stage\n0,30,W\n30,30.5,N1\n")]
    [InlineData("Date;Start;End;Event\n31.01.2020;23:59:30;00:00:00;W\n01.02.2020;00:00:00;00:00:30;N1\n")]
    [InlineData("""{"stages": [{"onset": 0, "duration": 30, "stage": "W"}, {"onset": 30, "duration": 30, "stage": "N2"}]}""")]
    [InlineData(LabelFileTests.Nsrr)]
    public void Label_files(string text) => Mutate(Encoding.UTF8.GetBytes(text), Inspect);

    [Fact]
    public void Manifests() =>
        Mutate("path,subject,label_file,split,codes,rate_hz\na.edf,s1,a.txt;b.txt,train,rk,100\n"u8.ToArray(), path =>
            RecordingFinder.Find(path, _ => { }));

    [Fact]
    public void Configs() =>
        Mutate(File.ReadAllBytes(Path.Combine(TestPaths.Root, "configs", "quick-dino.yaml")), path =>
            ExperimentConfig.Load(path));

    [Fact]
    public void Safetensors()
    {
        using var values = ones(2, 3);
        SafeTensors.Write(
            folder["whole"],
            new Dictionary<string, Tensor> { ["a"] = values, ["b"] = values },
            new Dictionary<string, string>());
        Mutate(File.ReadAllBytes(folder["whole"]), path => SafeTensors.Read(path).Dispose(), keepLength: true);
    }

    private static void Inspect(string path) =>
        Inspection
            .Of(
                path,
                new()
                {
                    Arrays = new() { RateHz = 100, ChannelNames = ["C3", "C4"] },
                },
                default)
            .ToJson();

    private void Mutate(byte[] original, Action<string> read, bool keepLength = false)
    {
        var (random, path) = (new RandomSource(1), folder["mutated"]);
        const int Rounds = 600;
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = original;
            for (var edits = 1 + random.Next(2); edits > 0 && bytes.Length > 0; edits--)
            {
                byte[] snippet =
                    random.Next(4) == 0
                        ? [(byte)random.Next(256)]
                        : Encoding.UTF8.GetBytes(Snippets[random.Next(Snippets.Length)]);
                var at = random.Next(bytes.Length);
                bytes =
                [
                    .. bytes[..at],
                    .. snippet,
                    .. random.Next(20) == 0 ? [] : bytes.Skip(at + (keepLength ? snippet.Length : random.Next(4))),
                ];
            }

            File.WriteAllBytes(path, bytes);
            var error = Record.Exception(() => read(path));
            Assert.True(error is null or EegFoundationException, $"{Encoding.Latin1.GetString(bytes)}\n{error}");
        }

        File.WriteAllBytes(path, original);
        read(path);
    }
}
