namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>An HDF5 matrix that is stored in tiles. Each is decompressed when it is first read, and then kept.</summary>
internal sealed class Hdf5Chunks
{
    private const int KeyBytes = 32, MostBytes = 1 << 30;

    private readonly Dictionary<(long Row, long Column), Lazy<byte[]>> chunks = [];
    private readonly MatFile mat;
    private readonly long rows, columns;
    private readonly int height, width, elementBytes;

    public Hdf5Chunks(Hdf5File file, Hdf5Block layout, Hdf5Filters filters, long rows, long columns, int elementBytes)
    {
        (mat, this.rows, this.columns, this.elementBytes) = (file.File, rows, columns, elementBytes);
        var bytes = MatValue.CountOf([layout.Number(11, 4), layout.Number(15, 4), elementBytes]);
        if (bytes is 0 or > MostBytes || layout.Number(19, 4) != elementBytes)
        {
            throw mat.Damaged("an HDF5 dataset's chunks have an impossible size");
        }

        (height, width) = ((int)layout.Number(11, 4), (int)layout.Number(15, 4));
        foreach (var (key, address) in file.Leaves(layout.Number(3, 8), KeyBytes))
        {
            var (stored, skippedFilters, row, column) = (key.Number(0, 4), key.Number(4, 4), key.Number(8, 8), key.Number(16, 8));
            var offset = file.Locate(address, stored);
            mat.Spend(bytes);
            var chunk = new Lazy<byte[]>(
                () => filters.Undo(mat.Source.Read(offset, (int)stored), skippedFilters, (int)bytes, elementBytes));
            var isInPlace = row < rows && column < columns && row % height == 0 && column % width == 0;
            if (stored > MostBytes || !isInPlace || !chunks.TryAdd((row, column), chunk))
            {
                throw mat.Damaged("a chunk of an HDF5 dataset is out of place");
            }
        }

        if (chunks.Count != MatValue.CountOf([((rows - 1) / height) + 1, ((columns - 1) / width) + 1]))
        {
            throw mat.Damaged("chunks of an HDF5 dataset are missing");
        }
    }

    public void ReadColumn(SampleDecoder decoder, int column, long row, Span<float> values)
    {
        while (!values.IsEmpty)
        {
            var (down, across) = ((int)(row % height), column % width);
            var count = Math.Min(values.Length, height - down);
            var bytes = chunks[(row - down, column - across)].Value.AsSpan(((down * width) + across) * elementBytes);
            decoder.Decode(bytes, width * elementBytes, values[..count]);
            values = values[count..];
            row += count;
        }
    }

    public byte[] Whole()
    {
        var bytes = rows * columns * elementBytes;
        var whole = bytes <= MostBytes ? new byte[bytes] : throw mat.Damaged("an HDF5 dataset is too large");
        foreach (var ((row, column), chunk) in chunks)
        {
            var rowBytes = Math.Min(width, columns - column) * elementBytes;
            for (var down = 0L; down < Math.Min(height, rows - row); down++)
            {
                var target = (((row + down) * columns) + column) * elementBytes;
                Array.Copy(chunk.Value, down * width * elementBytes, whole, target, rowBytes);
            }
        }
        return whole;
    }
}
