using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>How release 0.1 builds the masks and indices of two views of one channel: the yardstick of HostTime.</summary>
internal static class FirstReleasePacking
{
    public static void Step(BatchRandom random, StftTokenizer tokenizer, int samples, double maxRate)
    {
        var frames = tokenizer.Frames(samples);
        var (starts, channels, positions, counts) = (new List<long>(), new List<long>(), new List<long>(), new List<int>());
        foreach (var kept in Draw(random, frames, maxRate).Concat(Draw(random, frames, maxRate)))
        {
            foreach (var token in kept)
            {
                var (channel, frame) = Math.DivRem(token, frames);
                starts.Add(((long)(counts.Count + channel) * samples) + tokenizer.Start(frame));
                channels.Add(channel);
                positions.Add(frame);
            }

            counts.Add(kept.Length);
        }

        GC.KeepAlive(channels.ToArray());
        tensor(starts.ToArray());
        tensor(positions.ToArray());
        tensor(RowsWithCls(counts, starts.Count));
        Pack([.. counts.Select(count => count + 1)]);
    }

    private static int[][] Draw(BatchRandom random, int tokens, double maxRate)
    {
        int[][] rows = [.. random.PerSample().Select(sample =>
        {
            var rate = sample.Uniform(0, maxRate);
            var kept = Enumerable.Range(0, tokens).Where(_ => sample.Uniform() >= rate).ToArray();
            return kept.Length > 0 ? kept : [sample.Next(tokens)];
        })];
        return rows.All(row => row.Zip(row.Skip(1)).All(pair => pair.First < pair.Second)) ? rows : [];
    }

    private static long[] RowsWithCls(List<int> counts, int frames)
    {
        var (rows, place, frame) = (new long[frames + counts.Count], 0, 0);
        foreach (var count in counts)
        {
            place++;
            for (var done = 0; done < count; done++)
            {
                rows[place++] = ++frame;
            }
        }

        return rows;
    }

    private static void Pack(int[] lengths)
    {
        var starts = new long[lengths.Length];
        for (var sequence = 1; sequence < lengths.Length; sequence++)
        {
            starts[sequence] = starts[sequence - 1] + lengths[sequence - 1];
        }

        var members = new List<List<int>>();
        foreach (var sequence in Enumerable.Range(0, lengths.Length).OrderByDescending(sequence => lengths[sequence]))
        {
            if (members.Count == 0 || lengths[sequence] < lengths[members[^1][0]] * 0.7)
            {
                members.Add([]);
            }

            members[^1].Add(sequence);
        }

        var (tokens, slots) = (new List<long>(), new long[lengths.Sum()]);
        foreach (var group in members)
        {
            var longest = lengths[group[0]];
            var visible = new bool[group.Count * longest];
            foreach (var (row, sequence) in group.Index())
            {
                Array.Fill(visible, true, row * longest, lengths[sequence]);
                for (var token = starts[sequence]; token < starts[sequence] + lengths[sequence]; token++)
                {
                    slots[token] = tokens.Count;
                    tokens.Add(token);
                }

                tokens.AddRange(Enumerable.Repeat(starts[sequence], longest - lengths[sequence]));
            }

            tensor(visible);
        }

        Array.ForEach([starts, [.. tokens], slots], indices => tensor(indices));
        tensor(members.SelectMany(group => group).Select(sequence => (long)sequence).ToArray()).argsort();
    }
}
