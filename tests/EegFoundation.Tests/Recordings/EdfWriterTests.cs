using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Recordings;

public sealed class EdfWriterTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Random_recordings_survive_a_round_trip()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var (rateHz, step) = random.GetItems([(100.0, 1), (256, 4), (0.5, 1), (62.5, 1)], 1)[0];
            var (segments, length) = (new List<TimeRange>(), 0);
            for (var (left, fromS) = (random.Next(1, 4), 0.0); left > 0; left--, fromS = segments[^1].ToS + random.Next(2, 50))
            {
                var count = step * random.Next(1, 300);
                segments.Add(new(fromS, fromS + count / rateHz));
                length += count;
            }

            var scale = Math.Pow(10, random.Next(-9, 9));
            float[] noise = [.. Enumerable.Range(0, length).Select(_ => (float)((random.NextDouble() - 0.3) * scale))];
            Annotation[] notes =
                [.. Enumerable.Range(0, random.Next(30)).Select(i => new Annotation(i * 0.37 - 1, i % 3, $"é{i}"))];
            DateTime? start = seed % 2 == 0 ? null : new DateTime(1960 + seed * 3, 2, 3, 4, 5, 6, random.Next(1000));
            using var original = Recording.FromArrays(
                [noise, new float[length]], rateHz, ["C3", "flat"], "uV", notes, start, segments);

            EdfWriter.Write(folder["a.edf"], original);
            using var copy = Recording.Open(folder["a.edf"]);
            Assert.Empty(copy.Warnings);
            Assert.Equal(original.Channels, copy.Channels);
            Assert.Equal(start, copy.Start);
            Assert.Equal(segments, copy.Segments, (a, b) => Math.Abs(a.FromS - b.FromS) + Math.Abs(a.ToS - b.ToS) < 1e-8);
            Assert.Equal(notes.Select(note => note with { OnsetS = Math.Round(note.OnsetS, 9) }), copy.Annotations);
            Assert.Equal(noise, copy.Read(0), (a, b) => Math.Abs(a - b) <= scale / 65535);
            Assert.Equal(new float[length], copy.Read(1));
        }
    }

    [Fact]
    public void Mixed_rates_are_kept_and_the_patient_is_not()
    {
        var file = new EdfBytes(EdfBytes.Samples("Cz", [0, 2, 4], [6, 8, 10]), EdfBytes.Samples("Resp", [20], [40]));
        using var original = Recording.Open(file.Save(folder["in.edf"]));
        EdfWriter.Write(folder["out.edf"], original);
        using var copy = Recording.Open(folder["out.edf"]);
        Assert.Equal([new("Cz", 3, "uV", 6), new Channel("Resp", 1, "uV", 2)], copy.Channels);
        Assert.Equal([20f, 30], copy.Read(1), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.DoesNotContain("PATIENT", File.ReadAllText(folder["out.edf"]));
    }

    [Fact]
    public void An_annotation_file_holds_the_bytes_of_the_specification()
    {
        EdfWriter.WriteAnnotations(folder["h.edf"], [new(30, 60, "Sleep stage 2")], new DateTime(2002, 3, 2, 22, 5, 0));
        var text = File.ReadAllText(folder["h.edf"]);
        Assert.Equal($"02.03.0222.05.00512     {"EDF+C",-44}1       0       1   EDF Annotations ", text[168..272]);
        Assert.Equal("+0\u0014\u0014\0+30\u001560\u0014Sleep stage 2\u0014", text[512..].TrimEnd('\0'));
    }

    [Theory]
    [InlineData(256, float.NaN, "Cz", "note", "NaN")]
    [InlineData(257, 0, "Cz", "note", "whole seconds")]
    [InlineData(256, 0, "a label that is too long", "note", "16 bytes")]
    [InlineData(256, 0, "Cz", "a\0b", "annotation")]
    public void What_EDF_cannot_hold_is_refused(int length, float value, string label, string note, string cause)
    {
        var signal = new float[length];
        signal[100] = value;
        using var recording = Recording.FromArrays([signal], 256, [label], annotations: [new(0, 0, note)]);
        Assert.Contains(cause, Assert.Throws<EegFoundationException>(() => EdfWriter.Write(folder["a.edf"], recording)).Message);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }
}
