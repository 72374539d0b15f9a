using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static EegFoundation.Tests.Recordings.EdfBytes;

namespace EegFoundation.Tests.Recordings;

public sealed class EdfReaderTests : IDisposable
{
    private static readonly Signal Cz = Samples("Cz", [0, 2], [4, 6], [-8, -1000]);
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Mixed_rates_are_read_in_physical_units()
    {
        using var recording = Open(new(Cz, Samples("Resp", [20], [40], [60])) { RecordS = "0.5" });
        Assert.Equal([new("Cz", 4, "µV", 6), new Channel("Resp", 2, "µV", 3)], recording.Channels);
        Assert.Equal([10f, 11, 12, 13, 6, -490], recording.Read(0));
        Assert.Equal([20f, 30, 40], recording.Read(1));
        Assert.Equal([new TimeRange(0, 1.5)], recording.Segments);
        Assert.Equal(new DateTime(1989, 4, 24, 16, 13, 0), recording.Start);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Gaps_count_from_the_first_sample_and_rounding_is_no_gap()
    {
        using var recording = Open(new(Cz, Notes("+0.25||$", "+1.2504||$", "+10.25||$+10.75~2|a|b|$")) { Variant = "EDF+D" });
        Assert.Equal([new(0, 2), new TimeRange(10, 11)], recording.Segments);
        Assert.Equal([new(10.5, 2, "a"), new Annotation(10.5, 2, "b")], recording.Annotations);
        Assert.Equal(new DateTime(1989, 4, 24, 16, 13, 0, 250), recording.Start);
        Assert.Equal([-490f], recording.Read(0, new TimeRange(10.5, 11)));
        Assert.Equal([11f, 12], recording.Read(0, new TimeRange(0.1, 1.5)));
        Assert.Contains("one segment", Assert.Throws<EegFoundationException>(() => recording.Read(0, new(1, 10.5))).Message);
    }

    [Fact]
    public void Annotation_channels_are_merged_in_order_of_onset()
    {
        using var recording = Open(new(Notes("+0||$+60~30|später|$"), Notes("-1.5|early|$oops|lost|$")) { RecordS = "0" });
        Assert.Empty(recording.Channels);
        Assert.Equal([new(-1.5, 0, "early"), new Annotation(60, 30, "später")], recording.Annotations);
        Assert.Contains("1 annotation", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5000)]
    public void Any_span_is_read_correctly_from_many_threads(int neighbourSamples)
    {
        static short[][] Ramp(int width) =>
            [.. Enumerable.Range(0, 200 * width).Select(i => (short)(i * 7)).Chunk(width)];
        using var recording = Open(new(Samples("other", Ramp(neighbourSamples)), Samples("Cz", Ramp(999))));
        Parallel.For(0, 40, seed =>
        {
            var random = new Random(seed);
            var first = random.Next(200 * 999);
            var values = new float[random.Next(200 * 999 - first + 1)];
            recording.Read(1, first, values);
            Assert.True(values.SequenceEqual(Enumerable.Range(first, values.Length).Select(i => (short)(i * 7) * 0.5f + 10)));
        });
        Assert.Throws<EegFoundationException>(() => recording.Read(1, 200 * 999, new float[1]));
    }

    [Fact]
    public void Oddities_are_read_with_a_warning()
    {
        (EdfBytes File, string Warning)[] cases =
        [
            (new(Cz) { DeclaredRecords = "99999999" }, "cut off"),
            (new(Cz) { DeclaredRecords = "-1" }, "size gives 3"),
            (new(Cz) { Start = "31.02.0025.00.00" }, "no valid date"),
            (new(Cz with { DigitalMax = -1000 }), "calibration"),
            (new(Cz, Notes("+0||", "+1||", "+7||")) { Variant = "EDF+C" }, "up to 5 s"),
        ];
        foreach (var (file, warning) in cases)
        {
            using var recording = Open(file);
            Assert.Contains(warning, Assert.Single(recording.Warnings));
            Assert.Equal(6, recording.Read(0).Length);
        }
    }

    [Fact]
    public void Broken_files_are_refused_by_name_and_cause()
    {
        (byte[] Bytes, string Cause)[] cases =
        [
            ([], "empty"),
            ("time,value\n0,1\n"u8.ToArray(), "not an EDF"),
            (new EdfBytes(Cz).ToArray()[..300], "cut off"),
            (new EdfBytes(Cz with { DeclaredSamples = 99999999 }).ToArray(), "cut off"),
            (new EdfBytes(Cz) { RecordS = "0" }.ToArray(), "record duration"),
            (new EdfBytes(Cz, Notes("+0||", "+5||", "+2||")) { Variant = "EDF+D" }.ToArray(), "before the previous"),
            (new EdfBytes(Cz, Notes("+0||", "", "+2||")) { Variant = "EDF+D" }.ToArray(), "does not give its time"),
        ];
        var path = folder["bad.edf"];
        Assert.Contains("no such file", Assert.Throws<EegFoundationException>(() => Recording.Open(path)).Message);
        foreach (var (bytes, cause) in cases)
        {
            File.WriteAllBytes(path, bytes);
            var message = Assert.Throws<EegFoundationException>(() => Recording.Open(path)).Message;
            Assert.StartsWith(path, message);
            Assert.Contains(cause, message);
        }
    }

    [Fact]
    public void A_file_with_damaged_bytes_is_read_whole_or_refused_clearly()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var bytes = new EdfBytes(Cz, Notes("+0||", "+1||$+1~2|a|", "+5||")) { Variant = "EDF+D" }.ToArray();
            for (var i = 0; i < 6; i++)
            {
                bytes[random.Next(bytes.Length)] = random.GetItems("0199-+.E \0\x14"u8, 1)[0];
            }

            File.WriteAllBytes(folder["damaged.edf"], bytes);
            Recording recording = null;
            var error = Record.Exception(() => recording = Recording.Open(folder["damaged.edf"]));
            Assert.True(error is null or EegFoundationException, $"trial {trial}: {error}");
            using (recording)
            {
                Assert.All(recording?.Channels ?? [], (_, index) => Assert.True(recording.Read(index).All(float.IsFinite)));
            }
        }
    }

    private Recording Open(EdfBytes file) => Recording.Open(file.Save(folder["a.edf"]));
}
