namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// The indices of <see cref="PackedSequences"/>, worked out on the host. Sequences are put into groups, each a rectangle. A slot
/// is a cell of those rectangles, and holds a token or padding.
/// </summary>
internal sealed class SequenceLayout
{
    // A sequence joins a group if it has at least this share of the group's length.
    private const double LeastFill = 0.7;

    /// <param name="lengths">Each sequence's tokens.</param>
    /// <param name="table">Takes the indices.</param>
    /// <param name="oneGroup">For a GPU, where the kernels of further groups cost more than padding does.</param>
    public SequenceLayout(int[] lengths, IndexTable table, bool oneGroup)
    {
        var starts = StartsOf(lengths);
        FirstTokens = table.Add(starts);
        if (lengths.Min() == lengths.Max())
        {
            Groups = [new Group(lengths.Length, lengths[0], null)];
            return;
        }

        List<List<int>> members = oneGroup ? [[.. Enumerable.Range(0, lengths.Length)]] : GroupByLength(lengths);
        Groups = members.ConvertAll(group => Group.Of([.. group.Select(sequence => (long)lengths[sequence])], table));
        var tokens = table.Reserve(Groups.Sum(group => group.Count * group.Length));
        var slots = table.Reserve(lengths.Sum());
        AssignSlots(members, lengths, starts, table[tokens], table[slots]);
        TokenOfSlot = tokens;
        SlotOfToken = slots;
        if (!oneGroup)
        {
            long[] order = [.. members.SelectMany(group => group, (_, sequence) => (long)sequence)];
            GroupedOrder = table.Add(order);
            GivenOrder = table.Add(Inverse(order));
        }
    }

    public List<Group> Groups { get; }

    public IndexList FirstTokens { get; }

    /// <summary>Null, like its inverse, where the sequences have one length and so already form a rectangle.</summary>
    public IndexList? TokenOfSlot { get; }

    public IndexList? SlotOfToken { get; }

    /// <summary>Null, like its inverse, where the sequences keep their order.</summary>
    public IndexList? GroupedOrder { get; }

    public IndexList? GivenOrder { get; }

    private static long[] StartsOf(int[] lengths)
    {
        var starts = new long[lengths.Length];
        for (var sequence = 1; sequence < lengths.Length; sequence++)
        {
            starts[sequence] = starts[sequence - 1] + lengths[sequence - 1];
        }

        return starts;
    }

    private static long[] Inverse(long[] order)
    {
        var inverse = new long[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            inverse[order[place]] = place;
        }

        return inverse;
    }

    // The sequences of each group, longest first.
    private static List<List<int>> GroupByLength(int[] lengths)
    {
        var members = new List<List<int>>();
        foreach (var sequence in Enumerable.Range(0, lengths.Length).OrderByDescending(sequence => lengths[sequence]))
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

    private void AssignSlots(List<List<int>> members, int[] lengths, long[] starts, Span<long> tokens, Span<long> slots)
    {
        var firstSlot = 0;
        foreach (var (group, sequences) in Groups.Zip(members))
        {
            foreach (var sequence in sequences)
            {
                var firstToken = (int)starts[sequence];
                var length = lengths[sequence];
                for (var token = 0; token < length; token++)
                {
                    slots[firstToken + token] = firstSlot + token;
                    tokens[firstSlot + token] = firstToken + token;
                }

                // Padding repeats the first token; the mask hides it, and its output is dropped.
                tokens.Slice(firstSlot + length, group.Length - length).Fill(firstToken);
                firstSlot += group.Length;
            }
        }
    }

    /// <summary>A rectangle. It has the lengths of its sequences only if some are padded.</summary>
    public sealed record Group(int Count, int Length, IndexList? Lengths)
    {
        public static Group Of(long[] lengths, IndexTable table) =>
            new(lengths.Length, (int)lengths.Max(), lengths.Min() == lengths.Max() ? null : table.Add(lengths));
    }
}
