using System.Buffers.Binary;
using System.Text;

namespace EegFoundation.Tests.Recordings;

/// <summary>Writes raw FIF files tag by tag.</summary>
internal static class FifBytes
{
    /// <summary>Buffers of one second and 16 bits, as MNE writes them.</summary>
    public static void WriteNight(string path, short[][] digital, string[] labels, int rateHz, double microvoltsPerStep)
    {
        using var file = new BufferedStream(File.Create(path), 1 << 20);
        file.Write(Opening(labels, rateHz, microvoltsPerStep));
        for (var first = 0; first < digital[0].Length; first += rateHz)
        {
            file.Write(Buffer(digital, first, Math.Min(rateHz, digital[0].Length - first)));
        }
        file.Write(Closing());
    }

    /// <summary>Everything up to the start of the block of samples; <paramref name="more"/> ends the description.</summary>
    public static byte[] Opening(string[] labels, int rateHz, double microvoltsPerStep, byte[]? more = null) =>
        [
            .. Tag(100, 31, Ints(0x10003, 0, 0, 0, int.MaxValue)),
            .. Int(101, -1),
            .. Int(104, 100),
            .. Int(104, 101),
            .. Int(200, labels.Length),
            .. Tag(201, 4, Floats(rateHz)),
            .. labels.SelectMany((label, index) => Channel(label, index + 1, microvoltsPerStep)),
            .. more ?? [],
            .. Int(105, 101),
            .. Int(104, 102),
        ];

    public static byte[] Closing() => [.. Int(105, 102), .. Int(105, 100), .. Ints(108, 0, 0, -1)];

    public static byte[] Buffer(short[][] digital, int first, int count)
    {
        var data = new byte[2 * count * digital.Length];
        for (var channel = 0; channel < digital.Length; channel++)
        {
            for (var i = 0; i < count; i++)
            {
                var offset = 2 * ((i * digital.Length) + channel);
                BinaryPrimitives.WriteInt16BigEndian(data.AsSpan(offset), digital[channel][first + i]);
            }
        }
        return Tag(300, 16, data);
    }

    public static byte[] Block(int kind, byte[] tags) => [.. Int(104, kind), .. tags, .. Int(105, kind)];

    public static byte[] Tag(int kind, int type, byte[] data, int next = 0) => [.. Ints(kind, type, data.Length, next), .. data];

    public static byte[] Int(int kind, params int[] values) => Tag(kind, 3, Ints(values));

    public static byte[] Floats(params float[] values) => Ints(Array.ConvertAll(values, BitConverter.SingleToInt32Bits));

    private static byte[] Ints(params int[] values)
    {
        var bytes = new byte[4 * values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(4 * i), values[i]);
        }
        return bytes;
    }

    private static byte[] Channel(string label, int number, double microvoltsPerStep) =>
        Tag(
            203,
            30,
            [
                .. Ints(number, number, 2),
                .. Floats(1, (float)(microvoltsPerStep * 1e-6)),
                .. Ints(1),
                .. new byte[48],
                .. Ints(107, 0),
                .. Encoding.ASCII.GetBytes(label.PadRight(16, '\0')),
            ]);
}
