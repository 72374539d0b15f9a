using System.Text;
using EegFoundation.Models.Importing;
using EegFoundation.Onnx;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Recordings;

/// <summary>Text that could mean two things, or stands for another file.</summary>
public sealed class DoubtfulTextTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Milliseconds_with_points_for_thousands_are_refused()
    {
        IEnumerable<(double, double)> Read(string text) =>
            LabelFile.Read(folder.Write("a.csv", text), new()).Annotations.Select(note => (note.OnsetS, note.DurationS));

        Assert.Contains("line 2: '1.250'", Tiny.Refusal(() => Read("onset_ms;end_ms;label\n1.250;3.250;a\n6.375;8.375;b\n")));
        Assert.Equal([(0.5, 0.25), (2, 0.25)], Read("onset_ms,duration_ms,label\n500.000,250.000,a\n2000.000,250.000,b\n"));
        Assert.Equal([(1.25, 2), (6.375, 2)], Read("onset;end;label\n1.250;3.250;a\n6.375;8.375;b\n"));
    }

    [Theory]
    [InlineData("C3", "rest", null)]
    [InlineData("C3", "Füße", "a.vmrk: Line 2")]
    [InlineData("Scheitel_ü", "rest", "a.vhdr: Line 11")]
    public void BrainVision_says_when_a_guessed_code_page_decides_a_name(string channel, string marker, string? expected)
    {
        File.WriteAllBytes(folder["a.eeg"], new byte[200]);
        File.WriteAllText(folder["a.vmrk"], $"[Marker Infos]\nMk1=Comment,{marker},5,1,0\n", Encoding.Latin1);
        File.WriteAllText(
            folder["a.vhdr"],
            "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nMarkerFile=a.vmrk\n"
                + "DataFormat=BINARY\nNumberOfChannels=1\nSamplingInterval=10000\n[Binary Infos]\nBinaryFormat=INT_16\n"
                + $"[Channel Infos]\nCh1={channel},,1,µV\n",
            Encoding.Latin1);

        using var recording = Recording.Open(folder["a.vhdr"]);

        Assert.Equal(expected, recording.Warnings.SingleOrDefault()?.Split(" is not UTF-8")[0]);
    }

    [Theory]
    [InlineData("/annex/objects/MD5E-s12--0123.bin\n", "git annex get a.bin")]
    [InlineData("version https://git-lfs.github.com/spec/v1\n", "git lfs pull")]
    public void A_pointer_in_the_place_of_a_model_is_named_with_its_command(string pointer, string command)
    {
        var path = folder.Write("a.bin", pointer);

        Assert.Contains(command, Tiny.Refusal(() => CheckpointFile.Read(path)));
        Assert.Contains(command, Tiny.Refusal(() => SafeTensors.Read(path)));
        Assert.Contains(command, Tiny.Refusal(() => OnnxModel.Load(path)));
    }
}
