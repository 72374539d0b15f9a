using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>
/// A safetensors file in memory. Files are written with a checksum in their metadata, and every size that a header claims
/// is checked against the file before anything is allocated; no package offers either.
/// </summary>
internal sealed class SafeTensors : IDisposable
{
    private const int MaxHeaderBytes = 64 << 20;
    private const string MetadataKey = "__metadata__";
    private const string ChecksumKey = "xxh3";

    private static readonly (string Name, ScalarType Type, int Bytes)[] Types =
    [
        ("F32", ScalarType.Float32, 4),
        ("F64", ScalarType.Float64, 8),
        ("F16", ScalarType.Float16, 2),
        ("BF16", ScalarType.BFloat16, 2),
        ("I64", ScalarType.Int64, 8),
        ("I32", ScalarType.Int32, 4),
        ("I16", ScalarType.Int16, 2),
        ("I8", ScalarType.Int8, 1),
        ("U8", ScalarType.Byte, 1),
        ("BOOL", ScalarType.Bool, 1),
    ];

    /// <summary>The tensors, on the CPU; they are disposed with this object.</summary>
    public Dictionary<string, Tensor> Tensors { get; } = [];

    public Dictionary<string, string> Metadata { get; } = [];

    public static void Write(
        string path,
        IReadOnlyDictionary<string, Tensor> tensors,
        IReadOnlyDictionary<string, string> metadata)
    {
        using var scope = NewDisposeScope();
        var host = OnHost(tensors);
        var notes = new Dictionary<string, string>(metadata) { [ChecksumKey] = Checksum(host, metadata) };
        var header = new JsonObject { [MetadataKey] = Json.ToNode(notes) };
        long offset = 0;
        foreach (var (name, tensor) in host)
        {
            header[name] = new JsonObject
            {
                ["dtype"] = Types.First(type => type.Type == tensor.dtype).Name,
                ["shape"] = Json.ToNode(tensor.shape),
                ["data_offsets"] = new JsonArray(offset, offset += Bytes(tensor).Length),
            };
        }

        var text = header.ToJsonString(); // ASCII, since all else is escaped
        var padded = Encoding.ASCII.GetBytes(text.PadRight((text.Length + 7) / 8 * 8));
        AtomicFile.Write(path, stream =>
        {
            stream.Write(BitConverter.GetBytes((long)padded.Length));
            stream.Write(padded);
            foreach (var tensor in host.Values)
            {
                stream.Write(Bytes(tensor));
            }
        });
    }

    /// <summary>A hash of the names, shapes and values.</summary>
    public static string Checksum(IReadOnlyDictionary<string, Tensor> tensors)
    {
        using var scope = NewDisposeScope();
        return Checksum(OnHost(tensors), new Dictionary<string, string>());
    }

    public static SafeTensors Read(string path)
    {
        var file = new SafeTensors();
        try
        {
            Placeholder.Refuse(path);
            using var stream = File.OpenRead(path);
            file.Load(stream);
            return file;
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
                        or JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or OverflowException
                        or ArgumentException)
        {
            file.Dispose();
            throw new EegFoundationException($"{path}: is not a whole safetensors file: {error.Message}", error);
        }
    }

    public void Dispose()
    {
        foreach (var tensor in Tensors.Values)
        {
            tensor.Dispose();
        }
    }

    private void Load(FileStream stream)
    {
        using var reader = new BinaryReader(stream);
        var headerBytes = reader.ReadInt64();
        if (headerBytes < 0 || headerBytes > Math.Min(MaxHeaderBytes, stream.Length - sizeof(long)))
        {
            throw new InvalidDataException($"its header claims {headerBytes} bytes in a file of {stream.Length}.");
        }

        var header = JsonElement.Parse(reader.ReadBytes((int)headerBytes));
        foreach (var note in header.TryGetProperty(MetadataKey, out var notes) ? notes.EnumerateObject().ToList() : [])
        {
            Metadata[note.Name] = note.Value.ToString();
        }

        var start = stream.Position;
        var entries = header
            .EnumerateObject()
            .Where(entry => entry.Name != MetadataKey)
            .Select(entry =>
                (entry.Name, entry.Value, Range: entry.Value.GetProperty("data_offsets").Deserialize<long[]>(Json.Settings) ?? []))
            .OrderBy(entry => entry.Range.FirstOrDefault())
            .ThenBy(entry => entry.Range.LastOrDefault());
        foreach (var (name, entry, range) in entries)
        {
            var type = Types.FirstOrDefault(known => known.Name == entry.GetProperty("dtype").GetString());
            var shape = entry.GetProperty("shape").Deserialize<long[]>(Json.Settings) ?? [];
            var bytes = shape.Aggregate((long)type.Bytes, (product, size) => checked(product * size));
            if (
                type.Name is null
                || shape.Length > 16
                || shape.Any(size => size is < 0 or > int.MaxValue)
                || Tensors.ContainsKey(name)
                || (bytes == 0 && shape.Sum() > 1 << 16)
                || bytes > Math.Min(int.MaxValue, stream.Length - stream.Position)
                || !range.SequenceEqual([stream.Position - start, stream.Position - start + bytes]))
            {
                throw new InvalidDataException($"the type, shape or place of the tensor '{name}' does not fit the file.");
            }

            Tensors[name] = empty(shape, type.Type).DetachFromDisposeScope();
            stream.ReadExactly(Bytes(Tensors[name]));
        }

        if (Metadata.Remove(ChecksumKey, out var checksum) && checksum != Checksum(Tensors, Metadata))
        {
            throw new InvalidDataException("its content does not match its checksum.");
        }
    }

    private static Dictionary<string, Tensor> OnHost(IReadOnlyDictionary<string, Tensor> tensors) =>
        tensors.ToDictionary(entry => entry.Key, entry => entry.Value.detach().cpu().contiguous());

    private static Span<byte> Bytes(Tensor tensor) => tensor.NumberOfElements == 0 ? [] : tensor.bytes;

    private static string Checksum(Dictionary<string, Tensor> tensors, IReadOnlyDictionary<string, string> metadata)
    {
        var hash = new XxHash3();
        foreach (var (key, value) in metadata.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            hash.Append(Encoding.UTF8.GetBytes($"{key}={value};"));
        }

        foreach (var (name, tensor) in tensors.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            hash.Append(Encoding.UTF8.GetBytes($"{name}:{tensor.dtype}[{string.Join(',', tensor.shape)}]"));
            hash.Append(Bytes(tensor));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
