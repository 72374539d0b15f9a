using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace EegFoundation.Tests.Recordings;

/// <summary>
/// Writes EEGLAB sets as MAT 5. A value is a text, a double, a matrix of floats, null for an empty one, or a struct array as a
/// list of dictionaries.
/// </summary>
internal sealed class EeglabBytes(bool bigEndian = false, bool compressed = false)
{
    /// <summary>A set with its samples in an <c>.fdt</c> file.</summary>
    public static void WriteNight(string path, short[][] digital, string[] labels, int rateHz, double microvoltsPerStep)
    {
        const int BlockSamples = 1 << 14;
        var (dataPath, channels, samples) = (Path.ChangeExtension(path, ".fdt"), digital.Length, digital[0].Length);
        new EeglabBytes().Write(path, Set(labels, samples, rateHz, Path.GetFileName(dataPath)));
        using var file = File.Create(dataPath);
        var block = new float[BlockSamples * channels];
        for (var first = 0; first < samples; first += BlockSamples)
        {
            var count = Math.Min(BlockSamples, samples - first);
            for (var channel = 0; channel < channels; channel++)
            {
                for (var i = 0; i < count; i++)
                {
                    block[(i * channels) + channel] = (float)(digital[channel][first + i] * microvoltsPerStep);
                }
            }
            file.Write(MemoryMarshal.AsBytes(block.AsSpan(0, count * channels)));
        }
    }

    public static Dictionary<string, object?> Set(string[] labels, double samples, double rateHz, object data) =>
        new()
        {
            ["nbchan"] = (double)labels.Length,
            ["trials"] = 1.0,
            ["pnts"] = samples,
            ["srate"] = rateHz,
            ["data"] = data,
            ["chanlocs"] = labels.Select(label => new Dictionary<string, object?> { ["labels"] = label }).ToList(),
            ["ref"] = "common",
            ["event"] = null,
        };

    public static List<Dictionary<string, object?>> Events(params (object Type, double Latency, double? Duration)[] events) =>
        [
            .. events.Select(item => new Dictionary<string, object?>
            {
                ["type"] = item.Type,
                ["latency"] = item.Latency,
                ["duration"] = item.Duration,
            }),
        ];

    public string Write(string path, Dictionary<string, object?> eeg, string name = "EEG")
    {
        var variable = Matrix(new List<Dictionary<string, object?>> { eeg }, name);
        if (compressed)
        {
            using var packed = new MemoryStream();
            using (var stream = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            {
                stream.Write(variable);
            }
            variable = [.. Ordered(15, (int)packed.Length), .. packed.ToArray()];
        }

        var text = Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124));
        File.WriteAllBytes(path, [.. text, .. Ordered<short>(0x100, ('M' << 8) | 'I'), .. variable]);
        return path;
    }

    private byte[] Matrix(object? value, string name = "")
    {
        byte[] Of(int kind, int rows, int columns, byte[] content) =>
            Element(
                14,
                [
                    .. Element(6, Ordered(kind, 0)),
                    .. Element(5, Ordered(rows, columns)),
                    .. Element(1, Encoding.ASCII.GetBytes(name)),
                    .. content,
                ]);
        return value switch
        {
            string text => Of(4, 1, text.Length, Element(4, Ordered(text.ToCharArray()))),
            double number when number is >= 0 and <= 255 && double.IsInteger(number) => Of(6, 1, 1, Element(2, [(byte)number])),
            double number => Of(6, 1, 1, Element(9, Ordered(number))),
            float[][] rows => Of(7, rows.Length, rows[0].Length, Element(7, Ordered(ByColumn(rows)))),
            List<Dictionary<string, object?>> items => Of(2, 1, items.Count, Fields(items)),
            _ => Element(14, []),
        };
    }

    private static float[] ByColumn(float[][] rows) =>
        [.. Enumerable.Range(0, rows.Length * rows[0].Length).Select(index => rows[index % rows.Length][index / rows.Length])];

    private byte[] Fields(List<Dictionary<string, object?>> items) =>
        [
            .. Element(5, Ordered(32)),
            .. Element(1, Encoding.ASCII.GetBytes(string.Concat(items[0].Keys.Select(key => key.PadRight(32, '\0'))))),
            .. items.SelectMany(item => item.Values).SelectMany(value => Matrix(value)),
        ];

    private byte[] Element(int type, byte[] content) =>
        content.Length is > 0 and <= 4
            ? [.. Ordered((content.Length << 16) | type), .. content, .. new byte[4 - content.Length]]
            : [.. Ordered(type, content.Length), .. content, .. new byte[-content.Length & 7]];

    private byte[] Ordered<T>(params T[] numbers)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
        return bigEndian ? [.. bytes.Chunk(bytes.Length / numbers.Length).SelectMany(Enumerable.Reverse)] : bytes;
    }
}
