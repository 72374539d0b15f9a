using EegFoundation.Recordings.Eeglab.Mat;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Eeglab;

/// <summary>A set's samples as floats: multiplexed in an <c>.fdt</c>, and channel after channel in a <c>.dat</c>.</summary>
internal static class EeglabDataFile
{
    public static string Locate(MatFile set, string stated, List<string> warnings)
    {
        var name = SiblingFile.NameOf(stated);
        if (Path.GetExtension(name).ToUpperInvariant() is not (".FDT" or ".DAT"))
        {
            throw set.Error($"its data is said to be in {TextFile.Quote(name)}, which is no .fdt or .dat file");
        }

        // Renaming leaves the old name inside the set, and another recording may have taken that name since.
        var own = SiblingFile.Find(set.Path, Path.GetFileNameWithoutExtension(set.Path) + Path.GetExtension(name));
        var named = SiblingFile.Find(set.Path, name);
        if (own is not null && own != named)
        {
            warnings.Add($"The set names the data file '{name}', but seems renamed, so '{Path.GetFileName(own)}' is read.");
        }
        return own ?? named ?? throw set.Error($"its data file '{name}' is missing, and there is none with the set's own name");
    }

    public static SampleMatrix Matrix(MatFile set, string path, SourceFile file, int channels, long samples)
    {
        var (name, bytes) = (Path.GetFileName(path), channels * samples * sizeof(float));
        if (file.Length != bytes)
        {
            var cause = file.Length < bytes ? "is cut off" : "is too long, and may be another set's";
            throw set.Error(
                $"its data file '{name}' {cause}: {channels} by {samples} samples take {bytes} bytes, not {file.Length}");
        }

        var isMultiplexed = path.EndsWith(".fdt", StringComparison.OrdinalIgnoreCase);
        return new SampleMatrix(file, 0, SampleType.Float32, false, isMultiplexed, channels, samples);
    }
}
