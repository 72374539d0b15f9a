using EegFoundation.Encoders.Layers;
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

            var mask = visible.Contains(false)
                ? tensor(visible.ToArray(), device: device).reshape(members.Count, 1, 1, longest)
                : null;
            groups.Add(new Group(members.Count, longest, mask));
        }

        (tokenOfSlot, slotOfToken) = (tensor(tokens.ToArray(), device: device), tensor(slots, device: device));
        sequenceOfPlace = tensor(order.Select(index => (long)index).ToArray(), device: device);
        placeOfSequence = sequenceOfPlace.argsort();
    }

    /// <summary>The row of each sequence's first token: [sequences].</summary>
    public Tensor FirstTokens { get; }

    /// <summary>Attention of every token over its own sequence: [tokens, 3 * width] to [tokens, width].</summary>
    public Tensor Attend(Tensor queriesKeysValues, int heads, Func<Tensor, Tensor, Tensor, Tensor?, Tensor> attention)
    {
        var attended = Rectangles(queriesKeysValues)
            .Zip(groups, (rectangle, group) =>
            {
                // Each [sequences, heads, length, head width].
                var parts = rectangle
                    .reshape(group.Count, group.Length, 3, heads, -1)
                    .unbind(2)
                    .Select(part => part.transpose(1, 2))
                    .ToList();
                return attention(parts[0], parts[1], parts[2], group.Mask)
                    .transpose(1, 2)
                    .reshape(group.Count * group.Length, -1);
            });
        return Select(Join(attended), slotOfToken);
    }

    /// <summary>
    /// For each of a sequence's queries, [sequences, queries, width], the mean of its tokens, [tokens, width], under the softmax
    /// of their products with it. Also gives each mean's total weight, which is not 1 under dropout.
    /// </summary>
    public (Tensor Means, Tensor Totals) WeightedMeans(Tensor queries, Tensor tokens, double dropout)
    {
        var byGroup = Select(queries, sequenceOfPlace).split([.. groups.Select(group => (long)group.Count)]);
        var results = Rectangles(tokens)
            .Select(
                (rectangle, index) =>
                {
                    var scores = byGroup[index].bmm(rectangle.transpose(1, 2)); // [sequences, queries, length]
                    scores = groups[index].Mask is { } mask
                        ? scores.masked_fill_(mask.squeeze(1).logical_not(), float.NegativeInfinity)
                        : scores;
                    var weights = HashedDropout.Apply(scores.softmax(-1), dropout);
                    return (Mean: weights.bmm(rectangle), Total: weights.sum(-1, keepdim: true));
                })
            .ToList();
        return (
            Select(Join(results.Select(result => result.Mean)), placeOfSequence),
            Select(Join(results.Select(result => result.Total)), placeOfSequence));
    }

    /// <summary>The mean of each sequence: [tokens, width] to [sequences, width].</summary>
    public Tensor Mean(Tensor tokens)
    {
        var means = Rectangles(tokens)
            .Zip(groups, (rectangle, group) =>
                group.Mask?.squeeze(1).to(tokens.dtype) is { } weights
                    ? (weights.bmm(rectangle) / weights.sum(-1, keepdim: true)).squeeze(1)
                    : rectangle.mean([1]));
        return Select(Join(means), placeOfSequence);
    }

    private static Tensor Select(Tensor rows, Tensor? index) => index is null ? rows : rows.index_select(0, index);

    private static Tensor Join(IEnumerable<Tensor> parts) => parts.ToList() is var list && list.Count == 1 ? list[0] : cat(list);

    // For each group, [sequences, length, width].
    private IEnumerable<Tensor> Rectangles(Tensor tokens) =>
        (
            tokenOfSlot is null
                ? [tokens]
                : Select(tokens, tokenOfSlot).split([.. groups.Select(group => (long)group.Count * group.Length)])
        ).Zip(groups, (slots, group) => slots.reshape(group.Count, group.Length, -1));

    private sealed record Group(int Count, int Length, Tensor? Mask);
}
