namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>A MATLAB value, reduced to what a recording's description needs.</summary>
internal abstract record MatValue
{
    public static MatValue Empty { get; } = new MatEmpty();

    /// <summary>A matrix of letters, stored column after column, as its rows with spaces between them.</summary>
    public static MatText FromLetters(string letters, long rows)
    {
        if (rows > 1 && rows < letters.Length)
        {
            var lines = letters.Index().GroupBy(letter => letter.Index % rows, letter => letter.Item);
            letters = string.Join(' ', lines.Select(line => string.Concat(line).Trim()));
        }
        return new MatText(letters.Trim().Trim('\0'));
    }

    /// <summary>The number of elements; <see cref="long.MaxValue"/> where that overflows.</summary>
    public static long CountOf(IEnumerable<long> dimensions) =>
        dimensions.Aggregate(1L, (count, length) => long.CreateSaturating((Int128)count * length));
}

internal sealed record MatEmpty : MatValue;

/// <summary>An object, a sparse or complex matrix, or several numbers or cells where one is expected.</summary>
internal sealed record MatOther : MatValue;

internal sealed record MatNumber(double Value) : MatValue;

internal sealed record MatText(string Text) : MatValue;

/// <summary>The matrix of samples. <paramref name="Read"/> takes a row, its first column, and room for the values.</summary>
internal sealed record MatSamples(long[] Dimensions, Action<int, long, Span<float>>? Read) : MatValue;

/// <summary>An array of structs, as each field's values.</summary>
internal sealed record MatStruct(Dictionary<string, List<MatValue>> Fields) : MatValue
{
    public int Count { get; } = Fields.Values.Select(values => values.Count).DefaultIfEmpty().Max();

    public MatValue this[string field, int index = 0] =>
        Fields.TryGetValue(field, out var values) && index < values.Count ? values[index] : Empty;
}
