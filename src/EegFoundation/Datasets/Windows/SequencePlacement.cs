using System.Diagnostics;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

internal sealed record SequencePlacement(int Count) : WindowPlacement(Count)
{
    public override string Need(double windowS) =>
        FormattableString.Invariant($"{Count * windowS} s of usable signal in one piece");

    public override long Weight(PreparedRecording recording, int samples) =>
        recording.Entry.Usable.Sum(span => span.Count / ((long)samples * Count));

    // A span is drawn by the windows that it holds, not by its possible starts, or a lone epoch between gaps would never be.
    public override (long[] Firsts, long Target) Draw(PreparedRecording recording, int samples, RandomSource random)
    {
        var length = (long)samples * Count;
        var place = random.NextInt64(Weight(recording, samples));
        foreach (var span in recording.Entry.Usable)
        {
            if ((place -= span.Count / length) < 0)
            {
                var first = span.First + random.NextInt64(span.Count - length + 1);
                return ([.. Enumerable.Range(0, Count).Select(index => first + ((long)index * samples))], 0);
            }
        }

        throw new UnreachableException();
    }
}
