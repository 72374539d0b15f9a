using EegFoundation.Encoders.Layers;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// Sequences of different lengths laid end to end as <c>[tokens, width]</c>, so that linear layers do no work on padding. Only
/// attention needs rectangles: it takes sequences of like length together, in a few groups that are each padded a little. A slot
/// is a cell of those rectangles, and holds a token or padding.
/// </summary>
internal sealed class PackedSequences
{
    // A sequence joins a group if it has at least this share of the group's length.
    private const double LeastFill = 0.7;

    private readonly List<Group> groups;

    // All null where the sequences have one length, and so already form a rectangle.
    private readonly Tensor? tokenOfSlot;
    private readonly Tensor? slotOfToken;
    private readonly Tensor? groupedOrder;
    private readonly Tensor? givenOrder;

    public PackedSequences(IReadOnlyList<int> lengths, Device device)
    {
        var starts = StartsOf(lengths);
        FirstTokens = tensor(starts, device: device);
        if (lengths.All(length => length == lengths[0]))
        {
            groups = [new Group(lengths.Count, lengths[0], null)];
            return;
        }

        var members = GroupByLength(lengths);
        groups = members.ConvertAll(group => Group.Of([.. group.Select(sequence => lengths[sequence])], device));

        var (tokens, slots) = AssignSlots(members, lengths, starts);
        tokenOfSlot = tensor(tokens, device: device);
        slotOfToken = tensor(slots, device: device);

        long[] order = [.. members.SelectMany(group => group).Select(sequence => (long)sequence)];
        groupedOrder = tensor(order, device: device);
        givenOrder = groupedOrder.argsort();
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

        return Select(Join(attended), slotOfToken);
    }

    /// <summary>
    /// For each of a sequence's queries, [sequences, queries, width], the mean of its tokens, [tokens, width], under the softmax
    /// of their products with it. Also gives each mean's total weight, which is not 1 under dropout.
    /// </summary>
    public (Tensor Means, Tensor Totals) WeightedMeans(Tensor queries, Tensor tokens, double dropout)
    {
        var queriesByGroup = Select(queries, groupedOrder).split([.. groups.Select(group => (long)group.Count)]);
        var (means, totals) = (new List<Tensor>(), new List<Tensor>());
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

        return (Select(Join(means), givenOrder), Select(Join(totals), givenOrder));
    }

    /// <summary>The mean of each sequence: [tokens, width] to [sequences, width].</summary>
    public Tensor Mean(Tensor tokens)
    {
        var means = new List<Tensor>();
        foreach (var (group, rectangle) in Rectangles(tokens))
        {
            var visible = group.Mask?.squeeze(1).to(tokens.dtype); // [sequences, 1, length]
            means.Add(
                visible is null ? rectangle.mean([1]) : (visible.bmm(rectangle) / visible.sum(-1, keepdim: true)).squeeze(1));
        }

        return Select(Join(means), givenOrder);
    }

    private static long[] StartsOf(IReadOnlyList<int> lengths)
    {
        var starts = new long[lengths.Count];
        for (var sequence = 1; sequence < lengths.Count; sequence++)
        {
            starts[sequence] = starts[sequence - 1] + lengths[sequence - 1];
        }

        return starts;
    }

    // The sequences of each group, longest first.
    private static List<List<int>> GroupByLength(IReadOnlyList<int> lengths)
    {
        var members = new List<List<int>>();
        foreach (var sequence in Enumerable.Range(0, lengths.Count).OrderByDescending(sequence => lengths[sequence]))
        {
            var fitsLastGroup = members.Count > 0 && lengths[sequence] >= lengths[members[^1][0]] * LeastFill;
            if (!fitsLastGroup)
            {
                members.Add([]);
            }

            members[^1].Add(sequence);
        }

        return members;
    }

    private static (long[] TokenOfSlot, long[] SlotOfToken) AssignSlots(
        List<List<int>> members, IReadOnlyList<int> lengths, long[] starts)
    {
        var (tokens, slots) = (new List<long>(), new long[lengths.Sum()]);
        foreach (var group in members)
        {
            foreach (var sequence in group)
            {
                for (var token = starts[sequence]; token < starts[sequence] + lengths[sequence]; token++)
                {
                    slots[token] = tokens.Count;
                    tokens.Add(token);
                }

                // Padding repeats the first token; the mask hides it, and its output is dropped.
                tokens.AddRange(Enumerable.Repeat(starts[sequence], lengths[group[0]] - lengths[sequence]));
            }
        }

        return ([.. tokens], slots);
    }

    private static Tensor Select(Tensor rows, Tensor? index) => index is null ? rows : rows.index_select(0, index);

    private static Tensor Join(List<Tensor> parts) => parts.Count == 1 ? parts[0] : cat(parts);

    // Each group with its tokens as [sequences, length, width].
    private IEnumerable<(Group Group, Tensor Rectangle)> Rectangles(Tensor tokens)
    {
        Tensor[] slotsByGroup = tokenOfSlot is null
            ? [tokens]
            : Select(tokens, tokenOfSlot).split([.. groups.Select(group => group.Slots)]);
        return groups.Zip(slotsByGroup, (group, slots) => (group, slots.reshape(group.Count, group.Length, -1)));
    }

    // The mask, [sequences, 1, 1, length], is false at padding, and null where there is none.
    private sealed record Group(int Count, int Length, Tensor? Mask)
    {
        public long Slots => (long)Count * Length;

        public static Group Of(int[] lengths, Device device)
        {
            var longest = lengths.Max();
            if (lengths.Min() == longest)
            {
                return new Group(lengths.Length, longest, null);
            }

            var visible = new bool[lengths.Length * longest];
            for (var row = 0; row < lengths.Length; row++)
            {
                Array.Fill(visible, true, row * longest, lengths[row]);
            }

            return new Group(lengths.Length, longest, tensor(visible, device: device).reshape(lengths.Length, 1, 1, longest));
        }
    }
}
