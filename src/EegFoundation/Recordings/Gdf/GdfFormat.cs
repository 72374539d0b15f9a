using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Gdf;

/// <summary>The General Data Format for biosignals (Schlögl 2006), versions 1 and 2.</summary>
[ConfigName("gdf")]
internal sealed class GdfFormat : RecordingReader
{
    public override IReadOnlyList<string> Extensions { get; } = [".gdf"];

    public override bool Recognizes(string path, ReadOnlySpan<byte> head) =>
        head.StartsWith("GDF "u8) && head[4..] is [>= (byte)'0' and <= (byte)'9', (byte)'.', ..];

    public override Recording Open(string path)
    {
        var file = new SourceFile(path);
        try
        {
            return new GdfRecording(path, file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
