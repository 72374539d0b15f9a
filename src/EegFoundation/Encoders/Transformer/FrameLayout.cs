using EegFoundation.Augmentations;
using EegFoundation.Preprocessing;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>Where the visible STFT frames of several views lie, window by window and channel by channel.</summary>
internal sealed class FrameLayout
{
    public FrameLayout(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask>? masks, StftTokenizer tokenizer, IndexTable table)
    {
        MostFrames = views.Max(view => tokenizer.Frames(view.shape[2]));
        var visible = views.Select((view, index) => masks?[index].Kept ?? AllTokens(view, tokenizer)).ToList();
        Counts = [.. visible.SelectMany((kept, index) => kept.Take((int)views[index].shape[0]), (_, tokens) => tokens.Length)];
        Starts = table.Reserve(Counts.Sum());
        Places = table.Reserve(Counts.Sum());

        Span<long> starts = table[Starts], places = table[Places];
        var done = 0;
        var firstSample = 0L;
        foreach (var (view, kept) in views.Zip(visible))
        {
            var windows = view.shape[0];
            var windowSize = view.shape[1] * view.shape[2];
            var (startOfToken, placeOfToken) = WithinWindow(view, tokenizer);
            for (var window = 0; window < windows; window++, firstSample += windowSize)
            {
                foreach (var token in kept[window])
                {
                    starts[done] = firstSample + startOfToken[token];
                    places[done++] = placeOfToken[token];
                }
            }
        }
    }

    /// <summary>Each frame's first sample, in all views laid end to end.</summary>
    public IndexList Starts { get; }

    /// <summary>Each frame's channel times <see cref="MostFrames"/>, plus its number within that channel.</summary>
    public IndexList Places { get; }

    /// <summary>The visible frames of each window.</summary>
    public int[] Counts { get; }

    /// <summary>The frames of one channel in the longest view.</summary>
    public int MostFrames { get; }

    /// <summary>Of a table of CLS and then all frames, the rows that put CLS before each window's frames.</summary>
    public IndexList RowsWithCls(IndexTable table)
    {
        var list = table.Reserve(Starts.Length + Counts.Length);
        var rows = table[list];
        var place = 0;
        var frame = 0;
        foreach (var count in Counts)
        {
            rows[place++] = 0;
            for (var done = 0; done < count; done++)
            {
                rows[place++] = ++frame;
            }
        }

        return list;
    }

    private static int[][] AllTokens(Tensor view, StftTokenizer tokenizer)
    {
        int[] all = [.. Enumerable.Range(0, (int)view.shape[1] * tokenizer.Frames(view.shape[2]))];
        return [.. Enumerable.Repeat(all, (int)view.shape[0])];
    }

    private (long[] Starts, long[] Places) WithinWindow(Tensor view, StftTokenizer tokenizer)
    {
        var samples = view.shape[2];
        var frames = tokenizer.Frames(view.shape[2]);
        var tokens = Enumerable.Range(0, (int)view.shape[1] * frames);
        return (
            [.. tokens.Select(token => (token / frames * samples) + tokenizer.Start(token % frames))],
            [.. tokens.Select(token => ((long)token / frames * MostFrames) + (token % frames))]);
    }
}
