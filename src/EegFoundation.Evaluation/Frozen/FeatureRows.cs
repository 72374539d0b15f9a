using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>
/// A row of features for each of some windows. They are either held in one tensor, or read from disk whenever they are needed.
/// All tensors that it gives belong to the caller's dispose scope.
/// </summary>
internal sealed class FeatureRows
{
    /// <summary>128 MB. A fit makes up to three copies of what it holds.</summary>
    public const long MostHeldValues = 1 << 25;

    // Small enough for the work on a block to stay in the processor's cache.
    private const int BlocksInMostHeld = 32;

    private readonly Func<int[], Tensor> read;
    private readonly long mostHeld;

    /// <summary><paramref name="read"/> makes a new tensor of the rows that it is asked for.</summary>
    public FeatureRows(int count, long[] rowShape, Func<int[], Tensor> read, long mostHeld = MostHeldValues) =>
        (Count, RowShape, this.read, this.mostHeld) = (count, rowShape, read, mostHeld);

    private FeatureRows(Tensor values)
        : this((int)values.shape[0], values.shape[1..], rows => values.index_select(0, tensor(rows, device: values.device))) =>
        Held = values;

    public int Count { get; }

    public long[] RowShape { get; }

    /// <summary>The values in a row.</summary>
    public long Width => RowShape.Aggregate(1L, (product, size) => product * size);

    /// <summary>All rows, if they are in memory.</summary>
    public Tensor? Held { get; }

    /// <summary>The most rows that may be in memory at once.</summary>
    public int MostHeldRows => (int)Math.Max(1, mostHeld / Width);

    public static implicit operator FeatureRows(Tensor values) => new(values);

    /// <summary>A copy of these rows.</summary>
    public Tensor Read(int[] rows) => read(rows);

    /// <summary>Neighbouring rows, which must not be changed.</summary>
    public Tensor Read(int first, int count) => Held?.narrow(0, first, count) ?? read([.. Enumerable.Range(first, count)]);

    public Tensor ReadAll()
    {
        if (Held is not null || Count <= MostHeldRows)
        {
            return Held ?? Read(0, Count);
        }

        var sample = Read(0, 1);
        var all = empty([Count, .. RowShape], sample.dtype, sample.device);
        ForEachBlock((first, block) => all.narrow(0, first, block.shape[0]).copy_(block));
        return all;
    }

    /// <summary>The same rows, in memory if they are few enough.</summary>
    public FeatureRows HoldIfSmall() => Held is null && Count <= MostHeldRows ? ReadAll() : this;

    /// <summary>Some of the rows, named in rising order.</summary>
    public FeatureRows Take(int[] rows) =>
        rows.Length == Count ? this
        : Held is not null ? read(rows)
        : new FeatureRows(rows.Length, RowShape, wanted => read(Array.ConvertAll(wanted, row => rows[row])), mostHeld);

    /// <summary>The rows under a function that treats each by itself.</summary>
    public FeatureRows Map(Func<Tensor, Tensor> function)
    {
        if (Held is not null)
        {
            return function(Held);
        }

        using var scope = NewDisposeScope();
        return new FeatureRows(Count, function(Read(0, 1)).shape[1..], rows => function(read(rows)), mostHeld);
    }

    /// <summary>Gives each block's first row and values, in a dispose scope of its own. Held rows are one block.</summary>
    public void ForEachBlock(Action<int, Tensor> use)
    {
        var size = Held is null ? Math.Max(1, MostHeldRows / BlocksInMostHeld) : Count;
        for (var first = 0; first < Count; first += size)
        {
            using var scope = NewDisposeScope();
            use(first, Read(first, Math.Min(size, Count - first)));
        }
    }

    /// <summary>The mean and the standard deviation over the rows, of what <paramref name="arrange"/> makes of them.</summary>
    public (Tensor Mean, Tensor Deviation) Moments(Func<Tensor, Tensor>? arrange = null)
    {
        arrange ??= rows => rows;
        if (Held is not null)
        {
            var all = arrange(Held);
            return (all.mean([0]), all.std(0, unbiased: false));
        }

        // Taken about one of the rows, so that a large mean does not swallow a small spread.
        var origin = arrange(Read(0, 1))[0].to(float64);
        var (sums, squares, count) = (zeros_like(origin), zeros_like(origin), 0L);
        ForEachBlock((_, block) =>
        {
            var shifted = arrange(block).to(float64) - origin;
            sums.add_(shifted.sum(dim: 0));
            squares.add_(shifted.square().sum(dim: 0));
            count += shifted.shape[0];
        });
        var shift = sums / count;
        return ((origin + shift).to(float32), ((squares / count) - shift.square()).clamp_min(0).sqrt().to(float32));
    }
}
