namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>The header of an HDF5 group or dataset: its messages and attributes.</summary>
internal sealed class Hdf5Object
{
    public const int Dataspace = 1, Datatype = 3, Layout = 8, Filters = 11, SymbolTable = 17;

    private const int LinkInfo = 2, ExternalFiles = 7, Attribute = 12, Continuation = 16, SharedFlag = 2;

    private readonly Dictionary<long, Hdf5Block> messages = [];

    public Hdf5Object(Hdf5File file, long address)
    {
        var prefix = file.Read(address, 16);
        if (prefix.Number(0, 1) != 1)
        {
            throw file.Unsupported("newer object headers");
        }

        var (pending, seen) = (new Queue<(long Address, long Bytes)>([(address + 16, prefix.Number(8, 4))]), new HashSet<long>());
        while (pending.TryDequeue(out var part))
        {
            var rest = seen.Add(part.Address)
                ? file.Read(part.Address, part.Bytes)
                : throw file.File.Damaged("an HDF5 header leads back to itself");
            while (rest.Length >= 8)
            {
                var (type, message) = (rest.Number(0, 2), rest.Slice(8, rest.Number(2, 2)));
                if (type is LinkInfo or ExternalFiles || (rest.Number(4, 1) & SharedFlag) != 0)
                {
                    throw file.Unsupported("links, external files or shared types");
                }

                if (type == Continuation)
                {
                    pending.Enqueue((message.Number(0, 8), message.Number(8, 8)));
                }
                else if (type == Attribute)
                {
                    AddAttribute(message);
                }
                else
                {
                    messages[type] = message;
                }
                rest = rest.From(8 + message.Length);
            }
        }
    }

    /// <summary>Each attribute's stored value.</summary>
    public Dictionary<string, Hdf5Block> Attributes { get; } = [];

    public Hdf5Block? this[int type] => messages.TryGetValue(type, out var message) ? message : null;

    // The value follows the name, the type and the shape, which only the first version pads.
    private void AddAttribute(Hdf5Block message)
    {
        var version = message.Number(0, 1);
        long Size(int at) => version == 1 ? Hdf5Block.Padded(message.Number(at, 2)) : message.Number(at, 2);
        var parts = message.From(version == 3 ? 9 : 8);
        Attributes[parts.Name()] = parts.From(Size(2) + Size(4) + Size(6));
    }
}
