namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>An HDF5 array of numbers or references. Its last dimension varies fastest.</summary>
internal sealed class Hdf5Dataset
{
    private const int Integer = 0, Float = 1, Reference = 7;
    private const int Compact = 0, Contiguous = 1, Chunked = 2;

    private readonly Hdf5File file;
    private readonly Hdf5Object header;
    private readonly Hdf5Block type;
    private readonly Hdf5Block layout;

    public Hdf5Dataset(Hdf5File file, Hdf5Object header)
    {
        Hdf5Block Needed(int message) => header[message] ?? throw file.File.Damaged("an HDF5 dataset is not fully described");
        (this.file, this.header, type, layout) = (file, header, Needed(Hdf5Object.Datatype), Needed(Hdf5Object.Layout));
        if (layout.Number(0, 1) != 3 || Storage > Chunked)
        {
            throw file.Unsupported("another layout of arrays");
        }

        var space = Needed(Hdf5Object.Dataspace);
        var lengths = space.From(space.Number(0, 1) == 1 ? 8 : 4);
        Dimensions = [.. Enumerable.Range(0, (int)space.Number(1, 1)).Select(axis => lengths.Number(8 * axis, 8))];
    }

    public long[] Dimensions { get; }

    public long Count => MatValue.CountOf(Dimensions);

    public bool HoldsReferences => TypeClass == Reference && ElementBytes == 8;

    /// <summary>Null if it holds no plain numbers.</summary>
    public SampleDecoder? Decoder
    {
        get
        {
            var (isBigEndian, isSigned) = ((type.Number(1, 1) & 1) != 0, (type.Number(1, 1) & 8) != 0);
            SampleType? stored = (TypeClass, ElementBytes) switch
            {
                (Integer, 1) => isSigned ? SampleType.Int8 : SampleType.UInt8,
                (Integer, 2) => isSigned ? SampleType.Int16 : SampleType.UInt16,
                (Integer, 4) => isSigned ? SampleType.Int32 : SampleType.UInt32,
                (Integer, 8) => isSigned ? SampleType.Int64 : SampleType.UInt64,
                (Float, 4) => SampleType.Float32,
                (Float, 8) => SampleType.Float64,
                _ => null,
            };
            return stored is { } known ? new SampleDecoder(known, isBigEndian) : null;
        }
    }

    private long TypeClass => type.Number(0, 1) & 15;

    private long ElementBytes => type.Number(4, 4);

    private long Bytes => MatValue.CountOf([Count, ElementBytes]);

    private long Storage => layout.Number(1, 1);

    public Hdf5Block Whole() =>
        Storage switch
        {
            Compact => layout.Slice(4, StoredBytes(layout.Number(2, 2))),
            Contiguous => file.Read(layout.Number(2, 8), StoredBytes(layout.Number(10, 8))),
            _ => new Hdf5Block(file.File, Chunks().Whole()),
        };

    /// <summary>What reads a stretch of one column of a matrix, when it is asked to.</summary>
    public Action<int, long, Span<float>> ColumnReader(SampleDecoder decoder)
    {
        var columns = int.CreateSaturating(Dimensions[1]);
        if (Storage == Chunked)
        {
            var chunks = Chunks();
            return (column, first, values) => chunks.ReadColumn(decoder, column, first, values);
        }

        if (Storage == Contiguous)
        {
            var offset = file.Locate(layout.Number(2, 8), StoredBytes(layout.Number(10, 8)));
            var matrix = new SampleMatrix(
                file.File.Source, offset, decoder.Type, decoder.BigEndian, true, columns, Dimensions[0]);
            return (column, first, values) => matrix.Read(column, first, values);
        }

        var whole = Whole();
        return (column, first, values) =>
            decoder.Decode(whole.From(((first * columns) + column) * decoder.Bytes).Bytes.Span, columns * decoder.Bytes, values);
    }

    private long StoredBytes(long stated) =>
        stated == Bytes ? stated : throw file.File.Damaged("an HDF5 dataset does not hold as much as its dimensions say");

    private Hdf5Chunks Chunks() =>
        Dimensions is [var rows, var columns] && layout.Number(2, 1) == 3
            ? new Hdf5Chunks(file, layout, new Hdf5Filters(file, header[Hdf5Object.Filters]), rows, columns, (int)ElementBytes)
            : throw file.Unsupported("chunks of other than two dimensions");
}
