using System.Text;

namespace EegFoundation.Runtime;

/// <summary>Edits the symbol versions that a 64-bit ELF library asks for (its <c>.gnu.version_r</c> section).</summary>
internal static class ElfVersionNeeds
{
    private const uint VersionNeedsSection = 0x6ffffffe;

    /// <summary>
    /// Makes the demand for <paramref name="version"/> one for <paramref name="replacement"/>; false if either is absent.
    /// </summary>
    public static bool Replace(byte[] image, string version, string replacement)
    {
        var entries = Entries(image).ToLookup(entry => entry.Name, entry => entry.Offset);
        if (!entries.Contains(version) || !entries.Contains(replacement))
        {
            return false;
        }

        var (target, source) = (entries[version].First(), entries[replacement].First());
        Array.Copy(image, source, image, target, 4); // vna_hash
        Array.Copy(image, source + 8, image, target + 8, 4); // vna_name
        return true;
    }

    private static IEnumerable<(string Name, int Offset)> Entries(byte[] image)
    {
        if (!image.AsSpan().StartsWith("\u007fELF\u0002"u8))
        {
            yield break;
        }

        int Int32(int offset) => BitConverter.ToInt32(image, offset);
        int Int16(int offset) => BitConverter.ToUInt16(image, offset);
        int Section(int index) => Int32(0x28) + (index * Int16(0x3A));

        foreach (
            var section in Enumerable.Range(0, Int16(0x3C)).Select(Section).Where(at => Int32(at + 4) == VersionNeedsSection))
        {
            var strings = Int32(Section(Int32(section + 0x28)) + 0x18);
            var library = Int32(section + 0x18);
            for (var libraries = Int32(section + 0x2C); libraries > 0; libraries--, library += Int32(library + 12))
            {
                var entry = library + Int32(library + 8);
                for (var versions = Int16(library + 2); versions > 0; versions--, entry += Int32(entry + 12))
                {
                    var name = strings + Int32(entry + 8);
                    yield return (Encoding.ASCII.GetString(image, name, Array.IndexOf(image, (byte)0, name) - name), entry);
                }
            }
        }
    }
}
