using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// Sequences of different lengths laid end to end as <c>[tokens, width]</c>, so that linear layers do no work on padding. Only
/// attention needs rectangles: it takes sequences of like length together, in a few groups that are each padded a little.
/// </summary>
internal sealed class PackedSequences
{
    // A sequence joins a group if it has at least this share of the group's length.
    private const double LeastFill = 0.7;

    private readonly List<Group> groups = [];
    private readonly Tensor? tokenOfSlot;
    private readonly Tensor? slotOfToken;
    private readonly Tensor? sequenceOfPlace;
    private readonly Tensor? placeOfSequence;

    public PackedSequences(IReadOnlyList<int> lengths, Device device)
    {
        var starts = new long[lengths.Count + 1];
        for (var index = 0; index < lengths.Count; index++)
        {
            starts[index + 1] = starts[index] + lengths[index];
        }

        FirstTokens = tensor(starts[..^1], device: device);
        if (lengths.All(length => length == lengths[0]))
        {
            groups.Add(new Group(lengths.Count, lengths[0], null));
            return;
        }

        var order = Enumerable.Range(0, lengths.Count).OrderByDescending(index => lengths[index]).ToArray();
        var (tokens, slots) = (new List<long>(), new long[starts[^1]]);
        for (var place = 0; place < order.Length; place += groups[^1].Count)
        {
            var longest = lengths[order[place]];
            var members = order.Skip(place).TakeWhile(index => lengths[index] >= longest * LeastFill).ToList();
            var visible = new List<bool>();
            foreach (var index in members)
            {
                for (var position = 0; position < longest; position++)
                {
                    // A padding slot repeats the first token; the mask hides it, and its output is dropped.
                    visible.Add(position < lengths[index]);
                    tokens.Add(starts[index] + (visible[^1] ? position : 0));
                    slots[tokens[^1]] = visible[^1] ? tokens.Count - 1 : slots[tokens[^1]];
                }
            }

            var mask = visible.Contains(false) ? tensor(visible.ToArray(), device: device).reshape(members.Count, 1, 1, longest) : null;
            groups.Add(new Group(members.Count, longest, mask));
        }

        (tokenOfSlot, slotOfToken) = (tensor(tokens.ToArray(), device: device), tensor(slots, device: device));
        sequenceOfPlace = tensor(order.Select(index => (long)index).ToArray(), device: device);
        placeOfSequence = sequenceOfPlace.argsort();
    }

    /// <summary>The row of each sequence's first token: [sequences].</summary>
    public Tensor FirstTokens { get; }

    /// <summary>Attention of every token over its own sequence: [tokens, 3 * width] to [tokens, width].</summary>
    public Tensor Attend(Tensor queriesKeysValues, int heads, double dropout)
    {
        var attended = Pad(queriesKeysValues, 3, heads).Zip(groups, (parts, group) =>
            nn.functional.scaled_dot_product_attention(parts[0], parts[1], parts[2], group.Mask, dropout).transpose(1, 2).flatten(2).flatten(0, 1));
        return Select(Join(attended), slotOfToken);
    }

    /// <summary>Attention of one query a sequence: [sequences, width] and [tokens, 2 * width] to [sequences, width].</summary>
    public Tensor AttendOnce(Tensor queries, Tensor keysValues, int heads, double dropout)
    {
        var byGroup = Select(queries, sequenceOfPlace).split([.. groups.Select(group => (long)group.Count)]);
        var attended = Pad(keysValues, 2, heads).Select((parts, index) => nn.functional.scaled_dot_product_attention(
            byGroup[index].reshape(groups[index].Count, heads, 1, -1), parts[0], parts[1], groups[index].Mask, dropout).flatten(1));
        return Select(Join(attended), placeOfSequence);
    }

    /// <summary>The mean of each sequence: [tokens, width] to [sequences, width].</summary>
    public Tensor Mean(Tensor tokens)
    {
        var means = Pad(tokens, 1, 1).Zip(groups, (parts, group) => group.Mask?.to(tokens.dtype) is { } weights
            ? (weights.matmul(parts[0]) / weights.sum(-1, keepdim: true)).flatten(1)
            : parts[0].mean([2]).flatten(1));
        return Select(Join(means), placeOfSequence);
    }

    private static Tensor Select(Tensor rows, Tensor? index) => index is null ? rows : rows.index_select(0, index);

    private static Tensor Join(IEnumerable<Tensor> parts) => parts.ToList() is var list && list.Count == 1 ? list[0] : cat(list);

    // For each group, `parts` tensors of [sequences, heads, length, head width].
    private IEnumerable<Tensor[]> Pad(Tensor tokens, int parts, int heads) =>
        (tokenOfSlot is null ? [tokens] : Select(tokens, tokenOfSlot).split([.. groups.Select(group => (long)group.Count * group.Length)]))
            .Zip(groups, (slots, group) => slots.reshape(group.Count, group.Length, parts, heads, -1).unbind(2).Select(part => part.transpose(1, 2)).ToArray());

    private sealed record Group(int Count, int Length, Tensor? Mask);
}
