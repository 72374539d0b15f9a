using EegFoundation.Kernels;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// Sequences of different lengths laid end to end as <c>[tokens, width]</c>, so that linear layers do no work on padding. Only
/// attention needs rectangles: it takes sequences of like length together, in a few groups that are each padded. A slot is a
/// cell of those rectangles, and holds a token or padding.
/// </summary>
internal sealed class PackedSequences
{
    private readonly List<Group> groups;

    // From the packed tokens to the rectangles, and back. Null where the tokens form one rectangle as they are.
    private readonly Tensor? tokenOfSlot;
    private readonly Tensor? slotOfToken;

    // From the caller's order of sequences to that of the groups, and back. Null where the two are the same.
    private readonly Tensor? groupedOrder;
    private readonly Tensor? givenOrder;

    public PackedSequences(int[] lengths, Device device)
        : this(UploadAlone(lengths, device))
    {
    }

    /// <summary>From a layout, and its table on the device.</summary>
    public PackedSequences((SequenceLayout Layout, Tensor Indices) uploaded)
    {
        var (layout, indices) = uploaded;
        FirstTokens = layout.FirstTokens.In(indices);
        groups = layout.Groups.ConvertAll(group => Group.Of(group, indices));
        tokenOfSlot = layout.TokenOfSlot?.In(indices);
        slotOfToken = layout.SlotOfToken?.In(indices);
        groupedOrder = layout.GroupedOrder?.In(indices);
        givenOrder = layout.GivenOrder?.In(indices);
    }

    /// <summary>The row of each sequence's first token: [sequences].</summary>
    public Tensor FirstTokens { get; }

    /// <summary>Attention of every token over its own sequence: [tokens, 3 * width] to [tokens, width].</summary>
    public Tensor Attend(Tensor queriesKeysValues, int heads, Func<Tensor, Tensor, Tensor, Tensor?, Tensor> attention)
    {
        var attended = new List<Tensor>();
        foreach (var (group, rectangle) in Rectangles(queriesKeysValues))
        {
            var parts = rectangle.reshape(group.Count, group.Length, 3, heads, -1).unbind(2);
            var (queries, keys, values) = (parts[0].transpose(1, 2), parts[1].transpose(1, 2), parts[2].transpose(1, 2));
            var byHead = attention(queries, keys, values, group.Mask); // [sequences, heads, length, head width]
            attended.Add(byHead.transpose(1, 2).reshape(group.Slots, -1));
        }

        return Gather(Join(attended), slotOfToken);
    }

    /// <summary>
    /// For each of a sequence's queries, [sequences, queries, width], the mean of its tokens, [tokens, width], under the softmax
    /// of their products with it. Also gives each mean's total weight, which is not 1 under dropout.
    /// </summary>
    public (Tensor Means, Tensor Totals) WeightedMeans(Tensor queries, Tensor tokens, double dropout)
    {
        var queriesByGroup = Gather(queries, groupedOrder).split([.. groups.Select(group => (long)group.Count)]);
        var means = new List<Tensor>();
        var totals = new List<Tensor>();
        foreach (var ((group, rectangle), ownQueries) in Rectangles(tokens).Zip(queriesByGroup))
        {
            var scores = ownQueries.bmm(rectangle.transpose(1, 2)); // [sequences, queries, length]
            if (group.Mask is not null)
            {
                scores.masked_fill_(group.Mask.squeeze(1).logical_not(), float.NegativeInfinity);
            }

            var weights = HashedDropout.Apply(scores.softmax(-1), dropout);
            means.Add(weights.bmm(rectangle));
            totals.Add(weights.sum(-1, keepdim: true));
        }

        return (Gather(Join(means), givenOrder), Gather(Join(totals), givenOrder));
    }

    /// <summary>The mean of each sequence: [tokens, width] to [sequences, width].</summary>
    public Tensor Mean(Tensor tokens)
    {
        var means = new List<Tensor>();
        foreach (var (group, rectangle) in Rectangles(tokens))
        {
            means.Add(group.MeanWithoutPadding(rectangle));
        }

        return Gather(Join(means), givenOrder);
    }

    private static (SequenceLayout, Tensor) UploadAlone(int[] lengths, Device device)
    {
        using var table = new IndexTable();
        var layout = new SequenceLayout(lengths, table, oneGroup: device.type != DeviceType.CPU);
        return (layout, table.Upload(device));
    }

    private static Tensor Gather(Tensor rows, Tensor? index) => index is null ? rows : rows.index_select(0, index);

    private static Tensor Join(List<Tensor> parts) => parts.Count == 1 ? parts[0] : cat(parts);

    // Each group with its tokens as [sequences, length, width].
    private IEnumerable<(Group Group, Tensor Rectangle)> Rectangles(Tensor tokens)
    {
        Tensor[] slotsByGroup = tokenOfSlot is null
            ? [tokens]
            : Gather(tokens, tokenOfSlot).split([.. groups.Select(group => group.Slots)]);
        return groups.Zip(slotsByGroup, (group, slots) => (group, slots.reshape(group.Count, group.Length, -1)));
    }

    // The mask, [sequences, 1, 1, length], is false at padding, and null where there is none.
    private sealed record Group(int Count, int Length, Tensor? Mask)
    {
        public long Slots => (long)Count * Length;

        public static Group Of(SequenceLayout.Group group, Tensor indices)
        {
            var lengths = group.Lengths?.In(indices).view(-1, 1, 1, 1);
            var isToken = lengths?.gt(arange(group.Length, device: indices.device));
            return new Group(group.Count, group.Length, isToken);
        }

        // [sequences, length, width] to [sequences, width].
        public Tensor MeanWithoutPadding(Tensor rectangle)
        {
            if (Mask is null)
            {
                return rectangle.mean([1]);
            }

            var isToken = Mask.squeeze(1).to(rectangle.dtype); // [sequences, 1, length]
            var sums = isToken.bmm(rectangle);
            return (sums / isToken.sum(-1, keepdim: true)).squeeze(1);
        }
    }
}
