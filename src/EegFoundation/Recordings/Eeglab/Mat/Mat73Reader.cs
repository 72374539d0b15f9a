namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>MATLAB's values as version 7.3 lays them out in HDF5: structs are groups, and dimensions are reversed.</summary>
internal sealed class Mat73Reader(MatFile file)
{
    private const string ClassAttribute = "MATLAB_class";

    private readonly Hdf5File hdf5 = new(file);

    public MatStruct Variables() =>
        Fields(new Hdf5Object(hdf5, hdf5.Root)[Hdf5Object.SymbolTable] ?? throw file.Damaged("it has no HDF5 root group"), 0);

    private MatStruct Fields(Hdf5Block symbolTable, int depth)
    {
        var fields = new Dictionary<string, List<MatValue>>();
        foreach (var (name, address) in hdf5.Members(symbolTable).Where(member => file.Wants(member.Name)))
        {
            // In an array of structs, a field is a list of references that has no class of its own.
            var header = new Hdf5Object(hdf5, address);
            var isList = header[Hdf5Object.SymbolTable] is null && !header.Attributes.ContainsKey(ClassAttribute);
            fields[name] = isList && new Hdf5Dataset(hdf5, header) is { HoldsReferences: true } list
                ? Referenced(list, name, depth)
                : [Value(header, name, depth + 1)];
        }
        return new MatStruct(fields);
    }

    private List<MatValue> Referenced(Hdf5Dataset list, string name, int depth)
    {
        var references = list.Whole();
        var addresses = Enumerable.Range(0, references.Length / 8).Select(index => references.Number(8 * index, 8));
        var values = new List<MatValue>();
        foreach (var address in addresses)
        {
            values.Add(Value(new Hdf5Object(hdf5, address), name, depth + 1));
        }
        return values;
    }

    private MatValue Value(Hdf5Object header, string name, int depth)
    {
        file.BeginValue(depth);
        if (header.Attributes.TryGetValue("MATLAB_empty", out var isEmpty) && isEmpty.Bytes.Span.ContainsAnyExcept((byte)0))
        {
            return MatValue.Empty;
        }
        if (header.Attributes.ContainsKey("MATLAB_object_decode") || header.Attributes.ContainsKey("MATLAB_sparse"))
        {
            return new MatOther();
        }
        if (header[Hdf5Object.SymbolTable] is { } members)
        {
            return Fields(members, depth);
        }

        var dataset = new Hdf5Dataset(hdf5, header);
        var isText = header.Attributes.TryGetValue(ClassAttribute, out var kind) && kind.Name() == "char";
        return dataset switch
        {
            { Count: 0 } => MatValue.Empty,
            { Count: 1, HoldsReferences: true } => Referenced(dataset, name, depth)[0],
            { Decoder: { } decoder } when isText => Text(dataset, decoder),
            { Decoder: { } decoder } when name == MatFile.SamplesField => new MatSamples(
                [.. Enumerable.Reverse(dataset.Dimensions)],
                dataset.Dimensions.Length == 2 && !file.StopsAtSamples ? dataset.ColumnReader(decoder) : null),
            { Count: 1, Decoder: { } decoder } => new MatNumber(MatFile.Number(dataset.Whole().Bytes.Span, decoder)),
            _ => new MatOther(),
        };
    }

    private MatText Text(Hdf5Dataset dataset, SampleDecoder decoder)
    {
        var codes = dataset.Count <= MatFile.MostTextBytes / decoder.Bytes ? new float[dataset.Count] : throw file.TextTooLong();
        decoder.Decode(dataset.Whole().Bytes.Span, decoder.Bytes, codes);
        return MatValue.FromLetters(new string(Array.ConvertAll(codes, code => (char)code)), dataset.Dimensions.LastOrDefault());
    }
}
