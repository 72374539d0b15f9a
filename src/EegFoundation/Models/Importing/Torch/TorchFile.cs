using System.IO.Compression;
using System.IO.Hashing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Models.Importing.Torch;

/// <summary>The state dict in a file of <c>torch.save</c>: a zip archive, or the older plain stream.</summary>
internal sealed class TorchFile(Stream stream)
{
    private const int MostWrappers = 4, MostNamed = 5;
    private const string PickleName = "data.pkl";

    // Under these keys training scripts keep the weights, beside the optimiser and the like.
    private static readonly string[] Wrappers = ["model", "state_dict", "model_state_dict", "module"];

    private static readonly Dictionary<string, (ScalarType Type, int Bytes)> Kinds = new()
    {
        ["FloatStorage"] = (ScalarType.Float32, 4),
        ["DoubleStorage"] = (ScalarType.Float64, 8),
        ["HalfStorage"] = (ScalarType.Float16, 2),
        ["BFloat16Storage"] = (ScalarType.BFloat16, 2),
        ["LongStorage"] = (ScalarType.Int64, 8),
        ["IntStorage"] = (ScalarType.Int32, 4),
        ["ShortStorage"] = (ScalarType.Int16, 2),
        ["CharStorage"] = (ScalarType.Int8, 1),
        ["ByteStorage"] = (ScalarType.Byte, 1),
        ["BoolStorage"] = (ScalarType.Bool, 1),
    };

    // Weights hardly compress, and few tensors repeat their values. A file that unfolds far beyond its size is no checkpoint.
    private long bytesLeft = (32 << 20) + (8 * stream.Length);

    /// <summary>The tensors belong to the caller's dispose scope.</summary>
    public Dictionary<string, Tensor> ReadArchive()
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var pickle = archive.Entries.FirstOrDefault(entry => entry.FullName.Split('/') is [_, PickleName])
            ?? throw new InvalidDataException($"it is a zip archive without {PickleName}.");
        var folder = pickle.FullName[..^PickleName.Length];
        if (archive.GetEntry($"{folder}byteorder") is { } order && Unpack(order).AsSpan().StartsWith("big"u8))
        {
            throw new InvalidDataException("its values are big-endian.");
        }

        using var operations = new MemoryStream(Unpack(pickle));
        return Load(new PickleMachine(operations).Read(), key =>
            Unpack(archive.GetEntry($"{folder}data/{key}") ?? throw new InvalidDataException($"it lacks data/{key}.")));
    }

    /// <summary>The same for the old format: five pickles, of which the last lists the storages that follow.</summary>
    public Dictionary<string, Tensor> ReadStream()
    {
        for (var header = 0; header < 3; header++)
        {
            new PickleMachine(stream).Read(); // a magic number, a version, and a description of the machine
        }

        var machine = new PickleMachine(stream);
        var root = machine.Read();
        using var reader = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        var places = new Dictionary<string, (long Start, long Bytes)>();
        foreach (var key in (new PickleMachine(stream).Read() as List<object?> ?? []).OfType<string>())
        {
            var storage = machine.Storages.GetValueOrDefault(key) ?? throw new InvalidDataException($"nothing uses '{key}'.");
            var bytes = checked(reader.ReadInt64() * KindOf(storage, key).Bytes);
            places[key] = bytes >= 0 && bytes <= stream.Length - stream.Position
                ? (stream.Position, bytes)
                : throw new EndOfStreamException("it ends before its values do.");
            stream.Position += bytes;
        }

        return Load(root, key =>
        {
            var (start, bytes) = places.TryGetValue(key, out var place)
                ? place
                : throw new InvalidDataException($"it lacks '{key}'.");
            stream.Position = start;
            return reader.ReadBytes(Spend(bytes));
        });
    }

    private static (ScalarType Type, int Bytes) KindOf(StoredValues storage, string name) =>
        Kinds.TryGetValue(storage.Kind, out var kind)
            ? kind
            : throw new InvalidDataException($"'{name}' is kept in a {storage.Kind}, which is not read.");

    private static Dictionary<string, object?> StateDict(object? root)
    {
        var state = root as Dictionary<string, object?>
            ?? throw new InvalidDataException("it holds no state dict. Of a whole module, save the state_dict() instead.");
        for (var depth = 0; depth < MostWrappers; depth++)
        {
            // Beside the weights, "model" may hold the settings.
            var inner = Wrappers.Select(key => state.GetValueOrDefault(key)).OfType<Dictionary<string, object?>>().ToList();
            state = inner.Find(HoldsTensors) ?? inner.FirstOrDefault() ?? state;
        }

        var holders = state.Where(entry => HoldsTensors(entry.Value)).Select(entry => TextFile.Quote(entry.Key)).ToList();
        return HoldsTensors(state) || holders.Count == 0
            ? state
            : throw new InvalidDataException(
                $"its tensors lie under {string.Join(", ", holders.Take(MostNamed))}; save the model's state dict alone.");
    }

    private static bool HoldsTensors(object? value) =>
        value is Dictionary<string, object?> entries && entries.Values.Any(entry => entry is StoredTensor);

    private Dictionary<string, Tensor> Load(object? root, Func<string, byte[]> read)
    {
        var (tensors, storages) = (new Dictionary<string, Tensor>(), new Dictionary<StoredValues, Tensor>());
        foreach (var (name, value) in StateDict(root))
        {
            if (value is StoredTensor stored)
            {
                if (!storages.TryGetValue(stored.Storage, out var values))
                {
                    values = storages[stored.Storage] = Values(stored.Storage, read(stored.Storage.Key), name);
                }

                tensors[name] = View(stored, values, name);
            }
        }

        return tensors;
    }

    private static Tensor Values(StoredValues storage, byte[] bytes, string name)
    {
        var kind = KindOf(storage, name);
        if (bytes.Length != checked(storage.Count * kind.Bytes))
        {
            throw new InvalidDataException($"'{name}' claims {storage.Count} values in {bytes.Length} bytes.");
        }

        var values = empty([storage.Count], kind.Type);
        bytes.CopyTo(bytes.Length == 0 ? [] : values.bytes);
        return values;
    }

    private Tensor View(StoredTensor stored, Tensor values, string name)
    {
        var (_, offset, shape, strides) = stored;
        var misfit = new InvalidDataException($"the shape, strides or offset of '{name}' do not fit its values.");
        if (shape.Length != strides.Length || shape.Concat(strides).Append(offset).Any(size => size is < 0 or > int.MaxValue))
        {
            throw misfit;
        }

        Spend(shape.Aggregate(values.ElementSize, (product, size) => checked(product * Math.Max(1, size))));
        if (shape.Contains(0))
        {
            return empty(shape, values.dtype);
        }

        var last = offset + shape.Zip(strides, (size, stride) => (size - 1) * stride).Sum();
        return last >= values.NumberOfElements ? throw misfit
            : shape.Length == 0 ? values[offset]
            : values.as_strided(shape, strides, offset).contiguous();
    }

    private byte[] Unpack(ZipArchiveEntry entry)
    {
        var bytes = new byte[Spend(entry.Length)];
        using var content = entry.Open();
        content.ReadExactly(bytes);

        // PyTorch can be told to leave the checksums at zero.
        return entry.Crc32 == 0 || entry.Crc32 == Crc32.HashToUInt32(bytes)
            ? bytes
            : throw new InvalidDataException($"{entry.FullName} does not match its checksum.");
    }

    private int Spend(long bytes)
    {
        if (bytes < 0 || bytes > Math.Min(bytesLeft, Array.MaxLength))
        {
            throw new InvalidDataException($"it claims far more data than a file of {stream.Length} bytes holds.");
        }

        bytesLeft -= bytes;
        return (int)bytes;
    }
}
