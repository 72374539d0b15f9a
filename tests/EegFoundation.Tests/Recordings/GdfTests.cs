using EegFoundation.Datasets;
using EegFoundation.Experiments;
using EegFoundation.Recordings;
using Signal = EegFoundation.Tests.Recordings.GdfBytes.Signal;

namespace EegFoundation.Tests.Recordings;

public sealed class GdfTests : IDisposable
{
    private static readonly GdfBytes TenSeconds = GdfBytes.Night(["C3"], 100, 10, 1);
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, "FE", -2)]
    [InlineData(2, "FE", 254)]
    [InlineData(3, "FEFF", -2)]
    [InlineData(4, "FEFF", 65534)]
    [InlineData(279, "FEFFFF", -2)]
    [InlineData(535, "000080", 8388608)]
    [InlineData(5, "FEFFFFFF", -2)]
    [InlineData(6, "00000080", 2147483648.0)]
    [InlineData(7, "FEFFFFFFFFFFFFFF", -2)]
    [InlineData(8, "0000000000000080", 9223372036854775808.0)]
    [InlineData(16, "0000C0BF", -1.5)]
    [InlineData(17, "000000000000F8BF", -1.5)]
    public void Every_sample_type_is_calibrated(int type, string hex, double stored)
    {
        var gdf = new GdfBytes(new Signal("C3", type) { Gain = 0.5, Offset = 3 }, new Signal("C4"));
        using var recording = Open(gdf, [.. Convert.FromHexString(hex), 7, 0]);
        Assert.Equal([(float)((stored * 0.5) + 3)], recording.Read(0));
        Assert.Equal([7f], recording.Read(1));
    }

    [Fact]
    public void Any_stretch_of_mixed_rates_is_read()
    {
        int[] perRecord = [1, 7, 3];
        var gdf = new GdfBytes([.. perRecord.Select(count => new Signal($"S{count}", PerRecord: count))])
        {
            Version = "2.51",
            Records = 40,
            RecordsPerSecond = 49,
        };
        var stored = from record in Enumerable.Range(0, 40)
                     from count in perRecord
                     from sample in Enumerable.Range(record * count, count)
                     select (short)((1000 * count) + sample);
        using var recording = Open(gdf, GdfBytes.Multiplexed([[.. stored]]));
        Assert.Equal([49, 343, 147], recording.Channels.Select(channel => channel.RateHz));
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var count = perRecord[round % 3];
            var first = random.Next(40 * count);
            var values = new float[random.Next((40 * count) - first + 1)];
            recording.Read(round % 3, first, values);
            Assert.Equal(Enumerable.Range((1000 * count) + first, values.Length).Select(value => (float)value), values);
        }
    }

    [Theory]
    [InlineData("1.25", 1)]
    [InlineData("1.25", 3)]
    [InlineData("1.92", 3)]
    [InlineData("1.99", 1)]
    [InlineData("2.51", 5)]
    [InlineData("2.51", 7)]
    public void Every_mode_gives_the_same_events(string version, byte mode)
    {
        using var recording = Open(TenSeconds with
        {
            Version = version,
            Mode = mode,
            EventRateHz = 20,
            Events = mode is 3 or 7 ? [(41, 785, 0), (21, 769, 30)] : [(51, 0x8000 + 769, 0), (41, 785, 0), (21, 769, 0)],
        });
        Assert.Equal([new(1, 1.5, "769"), new(2, 0, "785")], recording.Annotations);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Ends_find_their_starts()
    {
        (int, int, int)[] touching = [(1, 1, 0), (11, 1, 0), (11, 0x8001, 0), (31, 0x8001, 0)];
        (int, int, int)[] unmatched = [(41, 2, 0), (51, 2, 0), (61, 0x8002, 0), (71, 0x8003, 0)];
        using var recording = Open(TenSeconds with { Mode = 1, Events = [.. touching, .. unmatched] });
        Assert.Equal([new(0, 1, "1"), new(1, 2, "1"), new(4, 0, "2"), new(5, 1, "2"), new(7, 0, "32771")], recording.Annotations);
    }

    [Fact]
    public void The_third_header_describes_codes()
    {
        using var recording = Open(TenSeconds with
        {
            ThirdHeader = [3, 2, 0, 0, 65, 0, 1, 9, 0, 0, .. "\0go\0stop\0"u8],
            Events = [(1, 2, 0), (2, 1, 0), (3, 3, 0)],
        });
        Assert.Equal(["stop", "go", "3"], recording.Annotations.Select(note => note.Text));
    }

    [Fact]
    public void Standard_codes_are_named_and_stages_are_a_scoring()
    {
        var gdf = GdfBytes.Night(["C3"], 120, 1, 1) with { Events = [(1, 0x410, 30), (31, 0x412, 60), (91, 0x415, 30)] };
        var path = gdf.Write(folder["n.gdf"], new byte[240]);
        Assert.Equal([SleepStage.W, SleepStage.N2, SleepStage.N2, SleepStage.REM], Hypnogram.Read(path).Stages);
        var inspection = Inspection.Of(path, new DataOptions(), TestContext.Current.CancellationToken);
        Assert.Contains("1042 (Sleep stage 2)", inspection.ToText());
    }

    [Theory]
    [InlineData(4274, "uV", "mV")]
    [InlineData(4276, "", "nV")]
    [InlineData(4291, "", "kOhm")]
    [InlineData(0, "µV\0x", "µV")]
    public void The_unit_code_comes_before_the_text(ushort code, string text, string unit)
    {
        using var recording = Open(new GdfBytes(new Signal("C3") { UnitCode = code, Unit = text }), new byte[2]);
        Assert.Equal(unit, recording.Channels[0].Unit);
    }

    [Fact]
    public void Both_versions_give_the_start()
    {
        using var first = Open(TenSeconds with { Version = "1.25", Start = [.. "2007030212075925"u8] });
        Assert.Equal(new DateTime(2007, 3, 2, 12, 7, 59, 250), first.Start);

        // BioSig wrote these bytes for this time.
        using var second = Open(TenSeconds with { Start = Convert.FromHexString("E5F6078138260B00") });
        Assert.Equal(new DateTime(2000, 7, 13, 12, 5, 48), second.Start);
        using var blank = Open(TenSeconds);
        Assert.Null(blank.Start);
    }

    [Fact]
    public void A_file_that_was_never_closed_is_read_with_a_warning()
    {
        using var recording = Open(TenSeconds with { Records = -1 }, new byte[51]);
        Assert.Equal(25, recording.Channels[0].SampleCount);
        Assert.Contains("never closed", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData(100, "cut off in its header")]
    [InlineData(300, "cut off in its header")]
    [InlineData(600, "holds 44 of its 100 data records")]
    [InlineData(715, "cut off in its event table")]
    [InlineData(739, "cannot hold 1 events")]
    public void A_cut_file_is_refused(int length, string cause)
    {
        var path = (TenSeconds with { Mode = 7, Events = [(1, 1, 0)] }).Write(folder["n.gdf"], new byte[200]);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..length]);
        Assert.Contains(cause, Tiny.Refusal(() => Recording.Open(path)));
    }

    [Theory]
    [InlineData("2.20", 18, "128 bits")]
    [InlineData("2.20", 267, "12 bits")]
    [InlineData("3.00", 3, "GDF 3.00 is not supported")]
    public void What_is_not_supported_is_named(string version, int type, string cause) =>
        Assert.Contains(cause, Tiny.Refusal(() => Open(new GdfBytes(new Signal("C3", type)) { Version = version })));

    [Theory]
    [InlineData("1.25", 1)]
    [InlineData("2.10", 3)]
    [InlineData("2.51", 7)]
    public void Damage_ends_well(string version, byte mode)
    {
        var gdf = new GdfBytes(new Signal("C3", 279, 4), new Signal("C4", 16))
        {
            Version = version,
            Records = 10,
            Mode = mode,
            ThirdHeader = [1, 4, 0, 0, .. "\0go\0"u8],
            Events = [(1, 1, 2), (9, 0x7FFE, 0), (12, 0x8001, 0), (20, 0x411, 4)],
        };
        var path = gdf.Write(folder["n.gdf"], new byte[160]);
        Mutations.EndWell(path, () => Mutations.ReadRecording(path));
    }

    private Recording Open(GdfBytes gdf, byte[]? records = null) =>
        Recording.Open(gdf.Write(folder[$"{Guid.NewGuid()}.gdf"], records ?? new byte[200]));
}
