using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

/// <summary>Faults from public bug reports on other readers.</summary>
public sealed class EdfOddityTests : IDisposable
{
    private const int PhysicalMin = 256 + 104;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(PhysicalMin, "510     -490    ", 9, 8)]
    [InlineData(PhysicalMin, "-490,0\0\0510,0\0\0\0", 11, 12)]
    [InlineData(8, "Müller \u00ff\u0080", 11, 12)]
    public void Odd_header_fields_give_the_right_values(int offset, string text, float first, float second)
    {
        using var recording = Recording.Open(Patched(offset, text));
        Assert.Equal([first, second], recording.Read(0));
    }

    [Theory]
    [InlineData("24:04:8916:13:00")]
    [InlineData("24/04/8916-13-00")]
    [InlineData("24 04 8916,13,00")]
    public void Any_separator_serves_in_the_start(string start)
    {
        using var recording = Recording.Open(Patched(168, start));
        Assert.Equal(new DateTime(1989, 4, 24, 16, 13, 0), recording.Start);
    }

    [Fact]
    public void Latin1_annotations_and_a_fractional_start_are_read()
    {
        var bytes = new EdfBytes(
            EdfBytes.Samples("Cz", [1], [2]),
            EdfBytes.Notes("+8191.202312||$+8191.702312|Xveil|", "+8192.202311999999||"))
        {
            Variant = "EDF+D",
        }.ToArray();
        bytes[Array.LastIndexOf(bytes, (byte)'X')] = 0xC9;
        File.WriteAllBytes(folder["a.edf"], bytes);
        using var recording = Recording.Open(folder["a.edf"]);
        Assert.Equal([new Annotation(0.5, 0, "Éveil")], recording.Annotations);
        Assert.Equal((0, 202), (recording.Gaps.Count, recording.Start.Value.Millisecond));
    }

    [Fact]
    public void A_cut_off_BDF_gives_its_whole_records()
    {
        var bytes = new EdfBytes(
            new EdfBytes.Signal(
                "Cz",
                [
                    [0xFE, 0xFF, 0xFF],
                    [0, 0, 1],
                    [1, 0, 0],
                ],
                DeclaredSamples: 1)).ToArray();
        File.WriteAllBytes(folder["a.edf"], [0xFF, .. "BIOSEMI"u8, .. bytes[8..^1]]);
        using var recording = Recording.Open(folder["a.edf"]);
        Assert.Equal([9, 32778], recording.Read(0));
        Assert.Contains("cut off", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("<!DOCTYPE html><html><body>Sign in</body></html>", "web page")]
    public void What_is_no_recording_is_refused_in_plain_words(string text, string cause) =>
        Assert.Contains(cause, Tiny.Refusal(() => Recording.Open(folder.Write("a.edf", text))));

    [Theory]
    [InlineData("µV", null, 1, null)]
    [InlineData("microV", null, 1, null)]
    [InlineData("nV", null, 1e-3, "implausible")]
    [InlineData("mV", "uV", 1, null)]
    [InlineData("ADC", null, 1, "data.unit")]
    [InlineData("ADC", "none", 1, null)]
    public void Units_are_converted_and_doubted(string unit, string? setting, double factor, string? warning)
    {
        var wave = Enumerable.Range(0, 3000).Select(sample => (float)(20 * Math.Sin(Math.Tau * sample * 0.0973))).ToArray();
        var signal = RecordingIntake.Prepare(
            Recording.FromArrays([wave], 100, ["Cz"], unit),
            new() { Unit = setting },
            new(),
            Tiny.Context);
        Assert.Equal(20 * Math.Sqrt(2), signal.Channels[0].Spread / factor, 0.5);
        Assert.Equal(warning is null ? [] : [true], signal.Warnings.Select(text => text.Contains(warning)));
    }

    [Fact]
    public void A_file_over_4_GB_is_read_in_bounded_memory()
    {
        const long Records = 5_000_000;
        var path = new EdfBytes(EdfBytes.Samples("Cz", new short[500])) { DeclaredRecords = $"{Records}" }.Save(
            folder["big.edf"]);
        using (var file = File.OpenHandle(path, access: FileAccess.Write))
        {
            RandomAccess.Write(file, [8, 0], 512 + (Records * 1000) - 2);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        using var recording = Recording.Open(path);
        Assert.Equal([10, 14], recording.Read(0, new TimeRange(Records - 1, Records))[^2..]);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private string Patched(int offset, string text)
    {
        var bytes = new EdfBytes(EdfBytes.Samples("Cz", [2, 4])).ToArray();
        Encoding.Latin1.GetBytes(text).CopyTo(bytes, offset);
        File.WriteAllBytes(folder["a.edf"], bytes);
        return folder["a.edf"];
    }
}
