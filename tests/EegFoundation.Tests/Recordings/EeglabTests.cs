using System.Runtime.InteropServices;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class EeglabTests : IDisposable
{
    private static readonly float[][] Samples = [[1, 2, 3], [-4, 5.5f, 6]];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("scipy_flat")]
    [InlineData("scipy_compressed")]
    [InlineData("hdf5_flat")]
    [InlineData("hdf5_chunked")]
    [InlineData("hdf5_external")]
    public void Sets_from_other_writers_are_read_and_end_well_when_damaged(string name)
    {
        File.Copy(Fixture("hdf5_external.fdt"), folder["hdf5_external.fdt"]);
        var path = folder[name + ".set"];
        File.Copy(Fixture(name + ".set"), path);
        using (var recording = Recording.Open(path))
        {
            Assert.Equal(
                [("C3", "EEG", "LE"), ("Öz", null, "LE"), ("HEOG", "EOG", null)],
                recording.Channels.Select(channel => (channel.Label, channel.StatedType, channel.Reference)));
            Assert.All([0, 1, 2], channel =>
                Assert.Equal(Enumerable.Range(100 * channel, 50).Select(value => (float)value), recording.Read(channel)));
            Assert.Equal([231, 232, 233], recording.Read(2, new TimeRange(4.6, 4.9)));
            Assert.Equal([new(0, 2), new TimeRange(3.5, 6.5)], recording.Segments);
            Assert.Equal([new(0.5, 0, "go"), new(1.95, 1.5, "boundary"), new Annotation(4.5, 0.2, "7")], recording.Annotations);
            Assert.Empty(recording.Warnings);
        }
        Mutations.EndWell(path, () => Mutations.ReadRecording(path));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Either_byte_order_is_read_and_ends_well_when_damaged(bool bigEndian, bool compressed)
    {
        var eeg = Small(Samples);
        eeg["event"] = EeglabBytes.Events((300.25, 2, null));
        var path = new EeglabBytes(bigEndian, compressed).Write(folder["a.set"], eeg);
        using (var recording = Recording.Open(path))
        {
            Assert.Equal([new("C3", 1000, "µV", 3), new Channel("C4", 1000, "µV", 3)], recording.Channels);
            Assert.Equal(Samples, [recording.Read(0), recording.Read(1)]);
            Assert.Equal([new Annotation(0.001, 0, "300.25")], recording.Annotations);
        }
        Mutations.EndWell(path, () => Mutations.ReadRecording(path));
    }

    [Theory]
    [InlineData(".fdt", new[] { 1, -4, 2, 5.5f, 3, 6 })]
    [InlineData(".dat", new[] { 1, 2, 3, -4, 5.5f, 6 })]
    public void A_data_file_is_found_after_renaming_and_must_fit(string extension, float[] stored)
    {
        var path = Write(Small(@"C:\study\old" + extension));
        Assert.Contains($"'old{extension}' is missing", Tiny.Refusal(() => Recording.Open(path)));

        File.WriteAllBytes(folder["old" + extension], new byte[20]);
        Assert.Contains("is cut off", Tiny.Refusal(() => Recording.Open(path)));
        File.WriteAllBytes(folder["old" + extension], new byte[32]);
        Assert.Contains("is too long", Tiny.Refusal(() => Recording.Open(path)));

        File.WriteAllBytes(folder["a" + extension], MemoryMarshal.AsBytes(stored.AsSpan()));
        using var recording = Recording.Open(path);
        Assert.Equal(Samples, [recording.Read(0), recording.Read(1)]);
        Assert.Contains("renamed", Assert.Single(recording.Warnings));
        Assert.Equal([path, folder["a" + extension]], RecordingFormats.Files(path));
    }

    [Fact]
    public void A_set_cannot_point_outside_its_folder()
    {
        File.WriteAllBytes(folder["outer.fdt"], new byte[24]);
        Directory.CreateDirectory(folder["inner"]);
        var path = Write(Small("../outer.fdt"), "inner/a.set");
        Assert.Contains("'outer.fdt' is missing", Tiny.Refusal(() => Recording.Open(path)));
    }

    [Theory]
    [InlineData("common", null)]
    [InlineData("averef", "AVG")]
    [InlineData("average", "AVG")]
    [InlineData("Cz", "Cz")]
    [InlineData("linked ears, I think", null)]
    [InlineData(2.0, null)]
    public void The_reference_counts_where_it_is_a_name(object stated, string? expected)
    {
        var eeg = Small(Samples);
        eeg["ref"] = stated;
        using var recording = Recording.Open(Write(eeg));
        Assert.Equal(expected, recording.Channels[0].Reference);
    }

    [Theory]
    [InlineData("trials", 4.0, "epoched")]
    [InlineData("srate", double.NaN, "srate")]
    [InlineData("nbchan", 3.0, "2 by 3")]
    [InlineData("pnts", 1e18, "pnts")]
    [InlineData("data", null, "data is missing")]
    [InlineData("data", "a.set", "no .fdt or .dat")]
    public void A_field_that_cannot_be_used_is_named(string field, object? value, string cause)
    {
        var eeg = Small(Samples);
        eeg[field] = value;
        Assert.Contains(cause, Tiny.Refusal(() => Recording.Open(Write(eeg))));
    }

    [Theory]
    [InlineData("hdf5_cycle.set", "nested")]
    [InlineData("hdf5_unwritten.set", "past the end")]
    [InlineData("hdf5_elsewhere.set", "external files")]
    public void Absurd_HDF5_is_refused(string name, string cause) =>
        Assert.Contains(cause, Tiny.Refusal(() => Recording.Open(Fixture(name))));

    [Fact]
    public void Deep_nesting_is_refused()
    {
        var eeg = Small(Samples);
        for (var depth = 0; depth < 20; depth++)
        {
            eeg = new() { ["EEG"] = new List<Dictionary<string, object?>> { eeg } };
        }
        Assert.Contains("nested", Tiny.Refusal(() => Recording.Open(Write(eeg))));
    }

    [Fact]
    public void Other_MAT_files_are_no_recordings()
    {
        Assert.Equal(RecordingFormats.Format.Unknown, RecordingFormats.Of(Write(Small(Samples), "a.mat")));
        var path = new EeglabBytes().Write(folder["a.set"], Small(Samples), "ALLEEG");
        Assert.Contains("no single EEGLAB set", Tiny.Refusal(() => Recording.Open(path)));
    }

    [Fact]
    public void Boundaries_break_the_recording_only_between_its_samples()
    {
        var eeg = EeglabBytes.Set(["C3"], 40, 1, new[] { new float[40] });
        eeg["event"] = EeglabBytes.Events(
            ("boundary", 0.5, 9), ("before", 10, 0), ("boundary", 10.5, 2), ("Boundary", 10.5, 3), ("after", 10.75, 0),
            ("boundary", 21, double.NaN), (-99.0, 30.5, 1), ("last", 40, 0), ("boundary", 40.5, 9), ("lost", double.NaN, 0));
        using var recording = Recording.Open(Write(eeg));
        Assert.Equal([new(0, 10), new(15, 25), new(25, 35), new TimeRange(36, 46)], recording.Segments);
        Assert.Equal([-0.5, 9, 9.5, 9.5, 15, 25, 34.5, 45, 45.5], recording.Annotations.Select(note => note.OnsetS));
        Assert.Contains("1 event(s) have no readable", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData(double.NaN, new[] { 0.0, 60, 90 })]
    [InlineData(3000, new[] { 0.0, 90, 120 })]
    [InlineData(2000, new[] { 0.0, 80, 110 })]
    public void No_window_crosses_a_boundary_and_BIDS_onsets_count_stored_samples(double removed, double[] onsetsS)
    {
        var store = Prepare("bids", removed, stepMicrovolts: 0);
        var windows = store.LabelledWindows(store.Subjects);
        Assert.Equal(onsetsS, Enumerable.Range(0, windows.Count).Select(index => windows[index].OnsetS));
    }

    [Fact]
    public void Where_MNE_joined_recordings_is_a_break()
    {
        var eeg = EeglabBytes.Set(["C3"], 40, 1, new[] { new float[40] });
        eeg["event"] = EeglabBytes.Events(("BAD boundary", 11.0002, 0), ("EDGE boundary", 11.0002, 0), ("BAD_blink", 21, 2));
        using var recording = Recording.Open(Write(eeg));
        Assert.Equal([new(0, 10), new TimeRange(10, 40)], recording.Segments);
    }

    [Theory]
    [InlineData("Scalp", "EEG")]
    [InlineData("eeg", "EEG")]
    [InlineData("Electrode", null)]
    [InlineData("frontal", null)]
    [InlineData("unknown", null)]
    [InlineData("12", null)]
    [InlineData("vEOG", "VEOG")]
    [InlineData("sEEG", "SEEG")]
    [InlineData("FID", "FID")]
    public void Only_a_kind_of_signal_is_a_type(string stated, string? expected)
    {
        var eeg = Small(Samples);
        ((List<Dictionary<string, object?>>)eeg["chanlocs"]!).ForEach(channel => channel["type"] = stated);
        using var recording = Recording.Open(Write(eeg));
        Assert.Equal(expected, recording.Channels[0].StatedType);
    }

    [Fact]
    public void No_filter_crosses_a_boundary()
    {
        // A filter that crossed the step would ring on both sides of it.
        var (level, stepped) = (new float[4500], new float[4500]);
        Prepare("level", double.NaN, stepMicrovolts: 0).Recordings[0].Read([0], 0, level);
        Prepare("stepped", double.NaN, stepMicrovolts: 5000).Recordings[0].Read([0], 0, stepped);
        Assert.InRange(level.Max(), 0.5, 100);
        Assert.Equal(level, stepped, (a, b) => Math.Abs(a - b) < 0.05);
    }

    private static string Fixture(string name) => TestPaths.Fixture("Recordings/Eeglab/" + name);

    private static Dictionary<string, object?> Small(object data) => EeglabBytes.Set(["C3", "C4"], 3, 1000, data);

    private string Write(Dictionary<string, object?> eeg, string name = "a.set") => new EeglabBytes().Write(folder[name], eeg);

    // Two minutes at 100 Hz, with a boundary after 45 s, where the signal also steps.
    private Store Prepare(string name, double removed, float stepMicrovolts)
    {
        var random = new Random(1);
        float[] signal = [.. Enumerable.Range(0, 12000).Select(i => random.Next(-40, 41) + (i < 4500 ? 0 : stepMicrovolts))];
        var eeg = EeglabBytes.Set(["C3"], signal.Length, 100, new[] { signal });
        eeg["event"] = EeglabBytes.Events(("boundary", 4500.5, removed));
        var stem = $"{name}/sub-01/eeg/sub-01_task-sleep";
        folder.Write($"{name}/dataset_description.json", "{}");
        folder.Write(stem + "_events.tsv", "onset\tduration\ttrial_type\n0\t30\tW\n30\t30\tN1\n60\t30\tN2\n90\t30\tN3\n");
        Write(eeg, stem + "_eeg.set");
        return Store.Prepare(folder[name], folder[name + "-store"], context: Tiny.Context);
    }
}
