using System.Text;

namespace EegFoundation.Runtime;

/// <summary>Edits the name under which the system knows a 64-bit ELF library once it is loaded (its <c>DT_SONAME</c>).</summary>
internal static class ElfName
{
    private const int DynamicSection = 6, EntryBytes = 16, Needed = 1, OwnName = 14;

    /// <summary>Names it after a library that it needs, less the first letters; false without that need or a name.</summary>
    public static bool TakeFromNeed(byte[] image, string need, int skipped)
    {
        int Int32(int offset) => BitConverter.ToInt32(image, offset);
        int Int16(int offset) => BitConverter.ToUInt16(image, offset);
        int Section(int index) => Int32(0x28) + (index * Int16(0x3A));

        var section = Enumerable.Range(0, Int16(0x3C)).Select(Section).First(at => Int32(at + 4) == DynamicSection);
        var strings = Int32(Section(Int32(section + 0x28)) + 0x18);
        var (first, count) = (Int32(section + 0x18), Int32(section + 0x20) / EntryBytes);
        var entries = Enumerable.Range(0, count).Select(index => first + (index * EntryBytes)).ToList();
        var wanted = Encoding.ASCII.GetBytes(need + '\0');
        var source = entries.Find(at => Int32(at) == Needed && image.AsSpan(strings + Int32(at + 8)).StartsWith(wanted));
        var target = entries.Find(at => Int32(at) == OwnName);
        return source != 0 && target != 0 && BitConverter.TryWriteBytes(image.AsSpan(target + 8), Int32(source + 8) + skipped);
    }
}
