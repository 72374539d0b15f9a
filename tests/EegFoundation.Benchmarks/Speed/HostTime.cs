using System.CommandLine;
using System.Diagnostics;
using EegFoundation.Augmentations;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>The host's time for the masks, indices and packing of a <c>thesis-contrastive</c> step at batch 1,024.</summary>
internal static class HostTime
{
    private const int BatchSize = 1024, Samples = 3000, Rounds = 300;
    private const double MaxMaskRate = 0.95;
    private static readonly StftTokenizer Tokenizer = new(100, 50, logarithm: false);

    public static Command Command()
    {
        var command = new Command("host", "Times a step's masks, indices and packing against those of release 0.1.");
        command.SetAction(_ => Print());
        return command;
    }

    private static void Print()
    {
        ProcessTuning.KeepFreedMemory();
        set_num_threads(1);
        using var view = empty(BatchSize, 1, Samples);
        (string Name, Action<BatchRandom> Step)[] ways =
        [
            ("Release 0.1", random => FirstReleasePacking.Step(random, Tokenizer, Samples, MaxMaskRate)),
            ("For a GPU", random => Step(random, view, oneGroup: true)),
            ("For the CPU", random => Step(random, view, oneGroup: false)),
        ];

        // The ways take turns. The first half of the rounds lets the JIT compiler finish.
        var rounds = Enumerable.Range(0, Rounds).Select(round => Array.ConvertAll(ways, way => Time(way.Step, round))).ToList();
        var medians = ways.Select((_, way) => Measurement.Median(rounds.Skip(Rounds / 2).Select(times => times[way]))).ToList();
        Console.WriteLine("| Masks, indices and packing | ms a step | Share of release 0.1 |\n|---|---|---|");
        foreach (var (way, median) in ways.Zip(medians))
        {
            Console.WriteLine(Invariant($"| {way.Name} | {median:0.00} | {median / medians[0]:0.00} |"));
        }
    }

    private static double Time(Action<BatchRandom> step, int round)
    {
        var clock = Stopwatch.StartNew();
        using (NewDisposeScope())
        {
            step(new BatchRandom(new RandomSource(round), 0, BatchSize, CPU));
        }

        return clock.Elapsed.TotalMilliseconds;
    }

    private static void Step(BatchRandom random, Tensor view, bool oneGroup)
    {
        TokenMask Draw() => TokenMask.Draw(random, Tokenizer.Frames(Samples), 0, MaxMaskRate);
        using var table = new IndexTable();
        var frames = new FrameLayout([view, view], [Draw(), Draw()], Tokenizer, table);
        frames.RowsWithCls(table);
        var layout = new SequenceLayout(Array.ConvertAll(frames.Counts, count => count + 1), table, oneGroup);
        _ = new PackedSequences((layout, table.Upload(CPU)));
    }
}
