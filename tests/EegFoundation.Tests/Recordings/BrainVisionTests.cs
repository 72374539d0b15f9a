using System.Text;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class BrainVisionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    public static string Header(string keys) =>
        "Brain Vision Data Exchange Header File Version 1.0\n[Common "
        + "Infos]\nDataFile=old.eeg\nMarkerFile=old.vmrk\nNumberOfChannels=2\n"
        + $"SamplingInterval=10000\n{keys.Replace(' ', '\n')}\n[Channel Infos]\nCh1=C3,,0.5,µV\nCh2=a\\1b,,,mV\n";

    [Theory]
    [InlineData("BinaryFormat=INT_16", "0200 0100 fcff 0300")]
    [InlineData("BinaryFormat=INT_16 UseBigEndianOrder=YES DataOrientation=VECTORIZED", "0002 fffc 0001 0003")]
    [InlineData("BinaryFormat=INT_32", "02000000 01000000 fcffffff 03000000")]
    [InlineData("BinaryFormat=IEEE_FLOAT_32 DataOrientation=VECTORIZED", "00000040 000080c0 0000803f 00004040")]
    [InlineData("DataFormat=ASCII SkipLines=1", "C3 ab\n2.0 1\n-4 3\n")]
    [InlineData("DataFormat=ASCII DataOrientation=VECTORIZED SkipColumns=1 DecimalSymbol=,", "C3 2,0 -4\nab 1 3,0\n")]
    public void A_renamed_set_without_markers_is_read_in_every_layout(string keys, string data)
    {
        File.WriteAllBytes(
            folder["new.eeg"],
            keys.Contains("ASCII") ? Encoding.ASCII.GetBytes(data) : Convert.FromHexString(data.Replace(" ", "")));
        using var recording = Recording.Open(folder.Write("new.vhdr", Header(keys)));
        Assert.Equal([new("C3", 100, "µV", 2), new Channel("a,b", 100, "mV", 2)], recording.Channels);
        Assert.Equal([1, -2, 1, 3], [.. recording.Read(0), .. recording.Read(1)]);
        Assert.Equal(2, recording.Warnings.Count);
    }

    [Fact]
    public void A_pause_between_segments_is_a_gap()
    {
        File.WriteAllBytes(folder["old.eeg"], new byte[4 * 300]);
        folder.Write(
            "old.vmrk",
            "[Marker Infos]\nMk1=New Segment,,1,1,0,20200102230000000000\nMk2=New "
                + "Segment,,101,1,0,20200102230010000000\nMk3=Stimulus,S 1,151,0,0");
        using var recording = Recording.Open(folder.Write("old.vhdr", Header("")));
        Assert.Equal([new TimeRange(1, 10)], recording.Gaps);
        Assert.Equal(new Annotation(10.5, 0, "Stimulus/S 1"), recording.Annotations[^1]);
    }

    [Fact]
    public void A_blanked_date_keeps_the_time_and_a_pause_over_midnight()
    {
        File.WriteAllBytes(folder["old.eeg"], new byte[4 * 300]);
        folder.Write(
            "old.vmrk",
            "[Marker Infos]\nMk1=New Segment,,1,1,0,00000000235955000000\n"
                + "Mk2=\"New\u00A0Segment,,101,1,0,00000000000005000000\"");
        using var recording = Recording.Open(folder.Write("old.vhdr", Header("")));
        Assert.Null(recording.Start);
        Assert.Equal(new TimeSpan(23, 59, 55), recording.TimeOfDay);
        Assert.Equal([new TimeRange(1, 10)], recording.Gaps);
    }

    [Fact]
    public void The_extra_channel_of_a_V_Amp_is_skipped()
    {
        File.WriteAllBytes(folder["old.eeg"], Convert.FromHexString("020001006300" + "fcff03006300"));
        using var recording = Recording.Open(folder.Write("old.ahdr", Header("")));
        Assert.Equal([1, -2, 1, 3], [.. recording.Read(0), .. recording.Read(1)]);
    }

    [Theory]
    [InlineData("C3")]
    [InlineData("C3-A2")]
    public void The_second_field_is_the_reference_and_the_bare_label_still_finds_it(string wanted)
    {
        File.WriteAllBytes(folder["old.eeg"], new byte[8]);
        using var recording = Recording.Open(folder.Write("old.vhdr", Header("").Replace("C3,,", "C3,A2,")));
        Assert.Equal([new ChannelPick("C3-M2", 0) { Alias = "C3" }], ChannelSelector.Select(recording, [wanted], Assert.Fail));
    }

    [Theory]
    [InlineData("DataOrientation=VECTORIZED DataPoints=3", "cut off", "old.eeg")]
    [InlineData("", "is there too", "old.eeg", "new.eeg")]
    [InlineData("", "is missing")]
    [InlineData("DataType=FREQUENCYDOMAIN", "TIMEDOMAIN", "old.eeg")]
    public void What_cannot_be_read_safely_is_refused(string keys, string cause, params string[] files)
    {
        Array.ForEach(files, name => File.WriteAllBytes(folder[name], new byte[8]));
        Assert.Contains(cause, Tiny.Refusal(() => Recording.Open(folder.Write("new.vhdr", Header(keys)))));
    }
}
