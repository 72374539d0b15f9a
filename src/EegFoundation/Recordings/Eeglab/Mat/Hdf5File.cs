using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>
/// The part of HDF5 that MATLAB writes, which is the format's first generation. A general library allocates what a header asks
/// for and follows links into other files; here each address is checked, and no structure can lead back to itself.
/// </summary>
internal sealed class Hdf5File
{
    // The superblock follows MATLAB's own header, and addresses count from it.
    private const int Origin = 512;

    public Hdf5File(MatFile file)
    {
        File = file;
        var superblock = Read(0, 96);
        if (!superblock.Bytes.Span.StartsWith<byte>([0x89, (byte)'H', (byte)'D', (byte)'F']))
        {
            throw file.Damaged("no HDF5 content follows its header");
        }

        var version = superblock.Number(8, 1);
        if (version > 1 || superblock.Number(13, 1) != 8 || superblock.Number(14, 1) != 8)
        {
            throw Unsupported("a newer superblock or shorter addresses");
        }

        var addresses = superblock.From(version == 0 ? 24 : 28);
        Root = addresses.Number(16, 8) <= file.Length
            ? addresses.Number(40, 8)
            : throw file.Damaged("it is shorter than its HDF5 header says");
    }

    public MatFile File { get; }

    public long Root { get; }

    public EegFoundationException Unsupported(string feature) =>
        File.Error($"is damaged, or uses HDF5 with {feature}, which MATLAB does not write; save it again from EEGLAB");

    /// <summary>Where these bytes lie in the file.</summary>
    public long Locate(long address, long count) =>
        address <= File.Length && count <= File.Length - Origin - address
            ? Origin + address
            : throw File.Damaged("an HDF5 structure lies past the end of the file");

    public Hdf5Block Read(long address, long count)
    {
        const int MostBytes = 1 << 28;
        var offset = Locate(address, count);
        File.Spend(count);
        return count <= MostBytes
            ? new Hdf5Block(File, File.Source.Read(offset, (int)count))
            : throw File.Damaged("an HDF5 structure is too large");
    }

    /// <summary>A group's members, with the addresses of their headers.</summary>
    public IEnumerable<(string Name, long Address)> Members(Hdf5Block symbolTable)
    {
        const int EntryBytes = 40;
        var heap = Read(symbolTable.Number(8, 8), 32).Signed("HEAP"u8);
        var names = Read(heap.Number(24, 8), heap.Number(8, 8));
        foreach (var (_, node) in Leaves(symbolTable.Number(0, 8), keyBytes: 8))
        {
            var count = Read(node, 8).Signed("SNOD"u8).Number(6, 2);
            var entries = Read(node + 8, count * EntryBytes);
            for (var at = 0; at < entries.Length; at += EntryBytes)
            {
                yield return (names.From(entries.Number(at, 8)).Name(), entries.Number(at + 8, 8));
            }
        }
    }

    /// <summary>The keys of a B-tree's lowest level, and what they point to.</summary>
    public IEnumerable<(Hdf5Block Key, long Address)> Leaves(long root, int keyBytes)
    {
        const int HeaderBytes = 24;
        var (pending, seen) = (new Queue<long>([root]), new HashSet<long>());
        while (pending.TryDequeue(out var address))
        {
            var node = seen.Add(address)
                ? Read(address, HeaderBytes).Signed("TREE"u8)
                : throw File.Damaged("an HDF5 index leads back to itself");
            var entries = Read(address + HeaderBytes, node.Number(6, 2) * (keyBytes + 8));
            for (var at = 0; at < entries.Length; at += keyBytes + 8)
            {
                var child = entries.Number(at + keyBytes, 8);
                if (node.Number(5, 1) == 0)
                {
                    yield return (entries.Slice(at, keyBytes), child);
                }
                else
                {
                    pending.Enqueue(child);
                }
            }
        }
    }
}
