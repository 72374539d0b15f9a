using EegFoundation.Augmentations;
using EegFoundation.Preprocessing;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>Where the visible STFT frames of several views lie, window by window and channel by channel.</summary>
internal sealed class FrameLayout
{
    public FrameLayout(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask>? masks, StftTokenizer tokenizer)
    {
        var (starts, channels, positions, counts) = (new List<long>(), new List<long>(), new List<long>(), new List<int>());
        long firstSample = 0;
        foreach (var (index, view) in views.Index())
        {
            var (windows, channelCount, samples) = (view.shape[0], (int)view.shape[1], view.shape[2]);
            var frames = tokenizer.Frames(samples);
            var all = Enumerable.Range(0, channelCount * frames).ToArray();
            for (var window = 0; window < windows; window++, firstSample += channelCount * samples)
            {
                var kept = masks?[index].Kept[window] ?? all;
                counts.Add(kept.Length);
                foreach (var token in kept)
                {
                    var (channel, frame) = Math.DivRem(token, frames);
                    starts.Add(firstSample + (channel * samples) + tokenizer.Start(frame));
                    channels.Add(channel);
                    positions.Add(frame);
                }
            }

            MostFrames = Math.Max(MostFrames, frames);
        }

        (Starts, Channels, Positions, Counts) = ([.. starts], [.. channels], [.. positions], counts);
    }

    /// <summary>Each frame's first sample, in all views laid end to end.</summary>
    public long[] Starts { get; }

    /// <summary>Each frame's channel.</summary>
    public long[] Channels { get; }

    /// <summary>Each frame's number within its channel.</summary>
    public long[] Positions { get; }

    /// <summary>The visible frames of each window.</summary>
    public IReadOnlyList<int> Counts { get; }

    /// <summary>The frames of one channel in the longest view.</summary>
    public int MostFrames { get; }

    /// <summary>Of a table of CLS and then all frames, the rows that put CLS before each window's frames.</summary>
    public long[] RowsWithCls()
    {
        var rows = new long[Starts.Length + Counts.Count];
        var (place, frame) = (0, 0);
        foreach (var count in Counts)
        {
            rows[place++] = 0;
            for (var done = 0; done < count; done++)
            {
                rows[place++] = ++frame;
            }
        }

        return rows;
    }
}
