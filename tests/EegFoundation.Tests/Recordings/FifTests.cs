using System.IO.Compression;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;
using static EegFoundation.Tests.Recordings.FifBytes;

namespace EegFoundation.Tests.Recordings;

/// <summary>MNE wrote the files in the folder Fif, and make.py there prints the annotations and events that it reads.</summary>
public sealed class FifTests : IDisposable
{
    private static readonly short[][] Ramp = [[.. Enumerable.Range(0, 100).Select(i => (short)i)]];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("short_raw.fif.gz")]
    [InlineData("int_raw.fif.gz")]
    [InlineData("single_raw.fif.gz")]
    [InlineData("double_raw.fif.gz")]
    [InlineData("undated_raw.fif")]
    [InlineData("split_raw.fif")]
    public void Reads_what_MNE_wrote(string name)
    {
        using var recording = Recording.Open(Made(name));
        Assert.Equal(
            [("C3", "EEG"), ("A channel with a long name", "EEG"), ("EOG", "EOG"), ("STI 014", "STIM")],
            recording.Channels.Select(channel => (channel.Label, channel.StatedType!)));
        Assert.Equal([false, true, false, false], recording.Channels.Select(channel => channel.IsMarkedBad));
        Assert.Equal(Enumerable.Range(0, 300), Microvolts(recording.Read(0)));
        Assert.Equal(Enumerable.Range(0, 300).Select(i => -i), Microvolts(recording.Read(1)));
        Assert.Equal([new TimeRange(0, 6)], recording.Segments);
        Assert.Equal([new Annotation(1.5, 0.5, "a: b")], recording.Annotations);
        Assert.Equal([new(0.4, 0, "2"), new(0.5, 0, "6"), new Annotation(5.2, 0, "1")], recording.Triggers);
        Assert.Equal(name == "undated_raw.fif" ? null : new DateTime(2020, 3, 4, 22, 30, 2, 500), recording.Start);
    }

    [Fact]
    public void A_skip_is_a_gap()
    {
        using var recording = Recording.Open(Made("skip_raw.fif.gz"));
        Assert.Equal([new TimeRange(2, 4)], recording.Gaps);
        Assert.Empty(recording.Excluded);
        Assert.Equal([new Annotation(2, 2, "BAD_ACQ_SKIP")], recording.Annotations);
        Assert.Equal(Enumerable.Range(200, 100), Microvolts(recording.Read(0, new TimeRange(4, 6))));
        Assert.Equal([0.4, 0.5, 5.2], recording.Triggers.Select(trigger => trigger.OnsetS));
    }

    [Fact]
    public void A_skip_that_is_stored_is_excluded()
    {
        using var recording = Recording.Open(Made("zeros_raw.fif.gz"));
        Assert.Equal([new TimeRange(2, 2.5)], recording.Excluded);
        Assert.Empty(recording.Gaps);
    }

    [Fact]
    public void Joined_recordings_keep_their_break()
    {
        using var recording = Recording.Open(Made("joined_raw.fif.gz"));
        Assert.Equal([new(0, 6), new TimeRange(6, 12)], recording.Segments);
    }

    [Fact]
    public void A_leading_skip_moves_the_first_sample_and_others_are_annotated()
    {
        using var recording = Recording.Open(Write("a.fif", Skips(), Note()));
        Assert.Equal([new(0, 1), new TimeRange(1.5, 2.5)], recording.Segments);
        Assert.Equal([new(1, 0.5, "BAD_ACQ_SKIP"), new Annotation(2, 0.25, "é")], recording.Annotations);
    }

    [Theory]
    [InlineData(null, 5)]
    [InlineData(1000, 4)]
    [InlineData(998, 2)]
    public void Annotations_count_from_their_origin(int? originS, double onsetS)
    {
        byte[] more = [.. Int(204, 1000, 0), .. Note(originS is { } origin ? Int(204, origin, 0) : [])];
        using var recording = Recording.Open(Write("a.fif", [.. Int(208, 10), .. Buffer(Ramp, 0, 100)], more));
        Assert.Equal(onsetS, Assert.Single(recording.Annotations).OnsetS);
    }

    [Fact]
    public void Any_range_is_read_across_uneven_buffers()
    {
        var random = new Random(1);
        int[] sizes = [7, 7, 7, 7, 1, 30, 30, 11];
        var tags = sizes.SelectMany((size, i) => Buffer(Ramp, sizes[..i].Sum(), size).Concat(i == 1 ? Int(108) : []));
        using var recording = Recording.Open(Write("a.fif", [.. tags]));
        for (var round = 0; round < 200; round++)
        {
            var first = random.Next(101);
            var values = new float[random.Next(101 - first)];
            recording.Read(0, first, values);
            Assert.Equal(Enumerable.Range(first, values.Length), Microvolts(values));
        }
    }

    [Fact]
    public void Buffers_of_many_megabytes_are_read()
    {
        short[][] digital = [new short[2_200_000], [.. Enumerable.Range(0, 2_200_000).Select(i => (short)(i % 1000))]];
        WriteNight(folder["a.fif"], digital, ["C3", "C4"], 1_100_000, 2);
        using var recording = Recording.Open(folder["a.fif"]);
        var values = new float[3];
        recording.Read(1, 1_099_998, values);
        Assert.Equal([1996, 1998, 0], Microvolts(values));
    }

    [Theory]
    [InlineData(0.45f, 0.5)]
    [InlineData(0.55f, 0.6)]
    [InlineData(0.65f, 0.7)]
    [InlineData(0.7f, 0.7)]
    public void A_boundary_from_EEGLAB_breaks_before_the_next_sample(float onsetS, double breakS)
    {
        byte[] note = [.. Tag(3568, 4, Floats(onsetS)), .. Tag(3569, 4, Floats(onsetS)), .. Tag(206, 10, [.. "boundary"u8])];
        using var recording = Recording.Open(Write("a.fif", Buffer(Ramp, 0, 10), Block(3810, note)));
        Assert.Equal([new(0, breakS), new TimeRange(breakS, 1)], recording.Segments);
    }

    [Fact]
    public void A_tag_that_was_linked_in_later_is_found()
    {
        var (opening, back) = (Opening(["C3"], 10, 1), Opening(["C3"], 10, 1).Length + 16);
        byte[] rest = [.. Buffer(Ramp, 10, 10), .. Closing()];
        var inserted = Tag(300, 16, Buffer(Ramp, 0, 10)[16..], next: back);
        File.WriteAllBytes(folder["a.fif"], [.. opening, .. Tag(108, 0, [], next: back + rest.Length), .. rest, .. inserted]);
        using var recording = Recording.Open(folder["a.fif"]);
        Assert.Equal(Enumerable.Range(0, 20), Microvolts(recording.Read(0)));
    }

    [Theory]
    [InlineData("s01_raw.fif", "s01_raw-1.fif", "s01")]
    [InlineData("sub-01_task-a_split-01_eeg.fif", "sub-01_task-a_split-02_eeg.fif", "sub-01")]
    public void Renamed_parts_are_one_recording(string first, string second, string subject)
    {
        File.Copy(Made("split_raw.fif"), folder[first]);
        Assert.Contains("split_raw-1.fif, which is missing", Tiny.Refusal(() => Recording.Open(folder[first])));

        File.Copy(Made("split_raw-1.fif"), folder[second]);
        var plan = RecordingFinder.Plan(folder.Path, new DataOptions(), Assert.Fail);
        Assert.Equal(subject, Assert.Single(plan.Sources).Subject);
        Assert.Equal([FileUse.Recording, FileUse.Part], new[] { first, second }.Select(name => Planned(plan, name).Use));
        using var recording = Recording.Open(folder[first]);
        Assert.Equal(300, recording.Channels[0].SampleCount);
    }

    [Fact]
    public void A_part_may_be_linked_by_its_number_alone_and_must_continue()
    {
        var path = Write("a.fif", [.. Buffer(Ramp, 0, 10), .. Block(118, [.. Int(115, 2), .. Int(117, 1)])]);
        Write("a-1.fif", [.. Int(208, 10), .. Buffer(Ramp, 10, 10)]);
        using (var recording = Recording.Open(path))
        {
            Assert.Equal(Enumerable.Range(0, 20), Microvolts(recording.Read(0, new TimeRange(0, 2))));
        }

        Write("a-1.fif", [.. Int(208, 5), .. Buffer(Ramp, 10, 10)]);
        Assert.Contains("starts at sample 5", Tiny.Refusal(() => Recording.Open(path)));
        File.Copy(Made("split_raw-1.fif"), folder["a-1.fif"], overwrite: true);
        Assert.Contains("does not continue", Tiny.Refusal(() => Recording.Open(path)));
    }

    [Theory]
    [InlineData("s01-epo.fif.gz", "holds epochs")]
    [InlineData("s01-ave.fif.gz", "holds evoked responses")]
    [InlineData("complex_raw.fif.gz", "complex numbers")]
    [InlineData("split_raw-1.fif", "later part of a split recording, after split_raw.fif")]
    public void Other_content_is_refused_by_name(string name, string cause) =>
        Assert.Contains(cause, Tiny.Refusal(() => Recording.Open(Made(name))));

    [Theory]
    [InlineData("s01_raw.fif", "s01_hypnogram.txt")]
    [InlineData("s01-raw.fif.gz", "s01-raw_hypnogram.txt")]
    [InlineData("s01_raw_tsss.fif", "hypnogram.txt")]
    [InlineData("s01_raw_tsss.fif", "s01_raw_tsss_hypnogram.txt")]
    [InlineData("s01_eeg.fif", "s01.txt")]
    public void Subjects_and_labels_are_found_among_other_FIF_files(string name, string labels)
    {
        File.Copy(Made(name.EndsWith(".gz", StringComparison.Ordinal) ? "short_raw.fif.gz" : "undated_raw.fif"), folder[name]);
        File.Copy(Made("s01-epo.fif.gz"), folder["s01-epo.fif.gz"]);
        folder.Write(labels, "W\nN1\nN2\nN2\n");
        var plan = RecordingFinder.Plan(folder.Path, new DataOptions(), Assert.Fail);
        var source = Assert.Single(plan.Sources);
        Assert.Equal(("s01", folder[labels]), (source.Subject, Assert.Single(source.LabelPaths)));
        Assert.Contains("holds epochs", Planned(plan, "s01-epo.fif.gz").Detail);
    }

    [Fact]
    public void A_file_cut_anywhere_before_its_last_block_ends_is_refused()
    {
        var whole = File.ReadAllBytes(Write("a.fif", [.. Buffer(Ramp, 0, 4), .. Buffer(Ramp, 4, 4)]));
        for (var length = 16; length < whole.Length - 16; length += 4)
        {
            File.WriteAllBytes(folder["a.fif"], whole[..length]);
            Assert.Contains("cut off", Tiny.Refusal(() => Recording.Open(folder["a.fif"])));
        }
    }

    [Fact]
    public void A_gzip_stream_is_not_trusted()
    {
        using (var packed = new GZipStream(File.Create(folder["a.fif.gz"]), CompressionLevel.Fastest))
        {
            packed.Write([.. Opening(["C3"], 10, 1), .. new byte[1 << 20]]);
        }
        Assert.Contains("is damaged", Tiny.Refusal(() => Recording.Open(folder["a.fif.gz"])));

        var bytes = File.ReadAllBytes(Made("short_raw.fif.gz"));
        bytes[^6] ^= 1;
        File.WriteAllBytes(folder["b.fif.gz"], bytes);
        Assert.Contains("gzip stream is damaged", Tiny.Refusal(() => Recording.Open(folder["b.fif.gz"])));
    }

    [Theory]
    [InlineData("undated_raw.fif", "undated_raw.fif")]
    [InlineData("skip_raw.fif.gz", "skip_raw.fif.gz")]
    [InlineData("split_raw.fif", "split_raw.fif")]
    [InlineData("split_raw.fif", "split_raw-1.fif")]
    [InlineData("skips.fif", "skips.fif")]
    public void Damage_ends_in_a_result_or_our_error(string opened, string damaged)
    {
        foreach (var file in Directory.GetFiles(Made("")))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }
        Write("skips.fif", Skips(), Note());
        Mutations.EndWell(folder[damaged], () => Mutations.ReadRecording(folder[opened]));
    }

    private static string Made(string name) => TestPaths.Fixture($"Recordings/Fif/{name}");

    private static IEnumerable<int> Microvolts(float[] volts) => volts.Select(value => (int)Math.Round(value * 1e6));

    private static byte[] Skips() =>
        [.. Int(208, 10), .. Int(301, 2), .. Buffer(Ramp, 0, 10), .. Int(303, 5), .. Buffer(Ramp, 10, 10)];

    private static byte[] Note(byte[]? origin = null) =>
        Block(3810, [.. Tag(3568, 4, Floats(5)), .. Tag(3569, 4, Floats(5.25f)), .. Tag(206, 10, [0xE9]), .. origin ?? []]);

    private PlannedFile Planned(FilePlan plan, string name) => plan.Files.Single(file => file.Path == folder[name]);

    private string Write(string name, byte[] samples, byte[]? more = null)
    {
        File.WriteAllBytes(folder[name], [.. Opening(["C3"], 10, 1, more), .. samples, .. Closing()]);
        return folder[name];
    }
}
