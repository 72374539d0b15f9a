using System.Globalization;
using EegFoundation.Experiments;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class WfdbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<int> Formats => [16, 24, 32, 80, 212];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Any_stretch_of_any_layout_gives_the_stored_values(int format)
    {
        var random = new Random(format);
        var lowest = -1L << (format switch { 80 => 7, 212 => 11, _ => format - 1 });
        for (var round = 0; round < 40; round++)
        {
            var (frames, offset) = (random.Next(1, 30), random.Next(5));
            int Sample(int _) => (int)(random.Next(9) == 0 ? lowest : random.NextInt64(lowest, -lowest));
            int[] Samples(int perFrame) => [.. Enumerable.Range(0, frames * perFrame).Select(Sample)];
            var signals = Enumerable.Range(0, random.Next(1, 4))
                .Select(_ => (PerFrame: random.Next(1, 4), Skew: random.Next(3)))
                .Select(shape => (shape.PerFrame, shape.Skew, Stored: Samples(shape.PerFrame)))
                .ToList();
            var stream = Enumerable.Range(0, frames).SelectMany(frame =>
                signals.SelectMany(signal => signal.Stored.Skip(frame * signal.PerFrame).Take(signal.PerFrame)));
            File.WriteAllBytes(folder["r.dat"], [.. new byte[offset], .. WfdbBytes.Pack(format, stream)]);
            var lines = signals.Select(signal => $"r.dat {format}x{signal.PerFrame}:{signal.Skew}+{offset} -4(7)/uV\n");
            var path = folder.Write("r.hea", $"r {signals.Count} 100 {frames}\n{string.Concat(lines)}");

            using var recording = Recording.Open(path);
            foreach (var (index, (perFrame, skew, stored)) in signals.Index())
            {
                var values = stored.Select(value => value == lowest ? float.NaN : (float)((value - 7.0) / -4));
                var expected = values.Concat(Enumerable.Repeat(float.NaN, skew * perFrame)).Skip(skew * perFrame).ToArray();
                var first = random.Next(expected.Length);
                var part = new float[random.Next(expected.Length - first + 1)];
                recording.Read(index, first, part);
                Assert.Equal(100 * perFrame, recording.Channels[index].RateHz);
                Assert.Equal(expected, recording.Read(index));
                Assert.Equal(expected.AsSpan(first, part.Length).ToArray(), part);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void What_the_wfdb_package_wrote_is_read_as_it_reads_it(int format)
    {
        var stem = TestPaths.Fixture($"Recordings/Wfdb/format{format}");
        using var recording = Recording.Open(stem + ".hea");
        var expected = File.ReadAllLines(stem + ".txt")
            .Select(line => Array.ConvertAll(line.Split(' '), value => float.Parse(value, CultureInfo.InvariantCulture)));
        Assert.Equal(expected, [recording.Read(0), recording.Read(1), recording.Read(2)]);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Several_files_are_one_record_and_missing_fields_take_their_defaults()
    {
        File.WriteAllBytes(folder["a.dat"], WfdbBytes.Pack(16, [200, 15, -400, 25]));
        File.WriteAllBytes(folder["b.dat"], WfdbBytes.Pack(80, [3, -5]));
        var path = folder.Write(
            "r.hea",
            "# a\r\nr 3\r\na.dat 16\r\na.dat 16 10/uV 12 5\r\nb.dat 80 1 8 0 4 0 0 EEG (C4-A1) \r\n");

        using var recording = Recording.Open(path);
        Assert.Equal(
            [new("signal 0", 250, "mV", 2), new("signal 1", 250, "uV", 2), new Channel("EEG (C4-A1)", 250, "mV", 2)],
            recording.Channels);
        Assert.Equal([1, -2, 1, 2, 3, -5], Enumerable.Range(0, 3).SelectMany(channel => recording.Read(channel)));
        Assert.Equal([path, folder["a.dat"], folder["b.dat"]], RecordingFormats.Files(path));
        Assert.Collection(
            recording.Warnings,
            warning => Assert.Contains("no gain for signal 0;", warning),
            warning => Assert.Contains("first sample of EEG (C4-A1) is not", warning));
    }

    [Theory]
    [InlineData("23:07:00 19/1/1989", "1989-01-19 23:07:00", 83220.0, 0)]
    [InlineData("1:2:3.5", null, 3723.5, 0)]
    [InlineData("12:30", null, 750.0, 0)]
    [InlineData("0:0:0 0/0/0", null, null, 0)]
    [InlineData("0:0:0 02/03/2001", "2001-03-02 00:00:00", 0.0, 0)]
    [InlineData("1:00:00 32/1/1989", null, 3600.0, 1)]
    [InlineData("25:00:00", null, null, 1)]
    public void The_start_is_read_as_far_as_it_is_given(string fields, string? moment, double? timeOfDayS, int warnings)
    {
        File.WriteAllBytes(folder["r.dat"], new byte[4]);
        using var recording = Recording.Open(folder.Write("r.hea", $"r 1 250/0.03(94) 2 {fields}\nr.dat 16 1"));
        Assert.Equal(moment, recording.Start?.ToString("u")[..^1]);
        Assert.Equal((timeOfDayS, warnings), (recording.TimeOfDay?.TotalSeconds, recording.Warnings.Count));
    }

    [Theory]
    [InlineData("r/2 1 250 4\na 2\nb 2", "multi-segment")]
    [InlineData("r 1\nr.dat 310", "format '310' cannot be read")]
    [InlineData("r 1\nother.dat 16", "'other.dat' is missing")]
    [InlineData("r 1\n../outside.dat 16", "'outside.dat' is missing")]
    [InlineData("r 1 250 101\nr.dat 16", "holds 100 of 101 frames")]
    [InlineData("r 2\nr.dat 16", "announces 2 signals, but describes 1")]
    [InlineData("r 2\nr.dat 16\nr.dat 212", "differ in format")]
    [InlineData("r 1 0\nr.dat 16", "no valid sampling rate")]
    [InlineData("r 1\nr.dat 16 NaN", "no valid gain")]
    [InlineData("r 1\nr.mat 16+24", "later MATLAB format")]
    public void What_cannot_be_read_is_refused_with_its_cause(string header, string cause)
    {
        folder.Write("outside.dat", new string('x', 200));
        folder.Write("in/r.dat", new string('x', 200));
        folder.Write("in/r.mat", "MATLAB 5.0 MAT-file".PadRight(200));
        var message = Tiny.Refusal(() => Recording.Open(folder.Write("in/r.hea", header)));
        Assert.StartsWith(folder["in"], message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_skewed_signal_agrees_with_the_reference_reader()
    {
        // The numbers are those of the wfdb package, from the file of answers beside the record.
        var path = TestPaths.Shared("formats/wfdb/03700181.hea");
        using var recording = Recording.Open(path);
        var values = recording.Read(2);
        Assert.Equal([-0.104f, -0.093f, -0.082f, -0.0715f, -0.061f], values[..5]);
        Assert.Equal(4, values.Count(float.IsNaN));
        var inspection = Inspection.Of(path, new(), TestContext.Current.CancellationToken);
        Assert.Equal(-0.186519901061, inspection.Channels[2].Mean.Value, 1e-7);
        Assert.Equal(new DateTime(1994, 8, 15, 17, 27, 45), recording.Start);
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_record_ends_well(int format)
    {
        File.WriteAllBytes(folder["a.dat"], WfdbBytes.Pack(format, Enumerable.Range(0, 120)));
        File.WriteAllBytes(folder["b.mat"], new byte[104]);
        var path = folder.Write(
            "r.hea",
            $"r 3 100/2(3) 40 1:02:03 4/5/2006\na.dat {format}x2 2(1)/uV 12 0 0 0 0 C3\na.dat {format}:2 2\nb.mat 16+24 1e2\n");
        Mutations.EndWell(path, () => Mutations.ReadRecording(path));
        Mutations.EndWell(folder["a.dat"], () => Mutations.ReadRecording(path), rounds: 40);
    }
}
