using System.Text;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Recordings;

public sealed class LabelLayoutTests
{
    private const int Epochs = 24;

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1,
    ];

    [Fact]
    public void One_scoring_comes_back_the_same_from_every_layout()
    {
        using var folder = new TempFolder();
        var faults = new List<string>();
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            T Pick<T>(params T[] items) => items[random.Next(items.Length)];
            var start = new DateTime(2021, 12, 31).AddDays(random.Next(400)).AddSeconds(random.Next(-400, 100));
            var layouts = new LabelLayouts(Stages(random), random.Next(400) / 4.0, start, Pick(",", ";", "\t"));
            using var recording = Recording.FromArrays([new float[(30 * Epochs) + 100]], 1, ["Cz"], start: start);
            void Check(string name, double offsetS)
            {
                if (Fault(folder[name], recording, layouts.Stages, offsetS) is { } fault)
                {
                    faults.Add($"{name}, seed {seed}: {fault}");
                }
            }

            foreach (var (files, offsetS) in new[] { (layouts.Timed(), layouts.OffsetS), (layouts.Untimed(), 0) })
            {
                foreach (var (name, text) in files)
                {
                    File.WriteAllText(folder[name], text.Replace("\n", Pick("\n", "\r\n", "\r")), Pick(Encodings));
                    Check(name, offsetS);
                }
            }
            layouts.WriteEdf(folder["notes.edf"]);
            Check("notes.edf", layouts.OffsetS);
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults.DistinctBy(fault => fault.Split(',')[0])));
    }

    // Runs of stages, with gaps anywhere but at the ends.
    private static int?[] Stages(Random random)
    {
        var stages = new int?[Epochs];
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            var drawn = random.Next(6) is < 5 and var stage ? stage : (int?)null;
            stages[epoch] = epoch is 0 or Epochs - 1 ? random.Next(5) : random.Next(2) == 0 ? stages[epoch - 1] : drawn;
        }
        return stages;
    }

    private static string Fault(string path, Recording recording, int?[] stages, double offsetS)
    {
        try
        {
            var source = new RecordingSource("a", "a", recording.Path, [path]);
            var night = Hypnogram.FromAnnotations(LabelLoader.Load(source, recording, new() { Codes = StageCodes.Rk }, _ => { }));
            var read = night.Stages.Select(stage => (int?)stage).Reverse().SkipWhile(stage => stage is null).Reverse().ToList();
            return read.SequenceEqual(stages) && Math.Abs(night.OnsetS - offsetS) < 1e-3
                ? null
                : $"{string.Join(',', read)} from {night.OnsetS} s, not {string.Join(',', stages)} from {offsetS} s";
        }
        catch (EegFoundationException error)
        {
            return error.Message;
        }
    }
}
