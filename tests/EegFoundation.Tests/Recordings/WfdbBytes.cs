using System.Runtime.InteropServices;
using System.Text;
using static System.FormattableString;

namespace EegFoundation.Tests.Recordings;

/// <summary>Builds WFDB files from the specification, sharing no code with the reader.</summary>
public static class WfdbBytes
{
    /// <summary>Writes the header <paramref name="path"/>, and beside it a MATLAB 4 file, as PhysioNet 2018 has.</summary>
    public static void WriteNight(string path, short[][] digital, string[] labels, int rateHz, double microvoltsPerStep)
    {
        var (name, samples) = (Path.GetFileNameWithoutExtension(path), digital[0].Length);
        var signals = labels.Select((label, channel) =>
            Invariant($"{name}.mat 16+24 {1 / microvoltsPerStep}/uV 16 0 {digital[channel][0]} 0 0 {label}"));
        File.WriteAllLines(path, [$"{name} {labels.Length} {rateHz} {samples}", .. signals]);

        var frames = new short[samples * digital.Length];
        for (var channel = 0; channel < digital.Length; channel++)
        {
            for (var sample = 0; sample < samples; sample++)
            {
                frames[(sample * digital.Length) + channel] = digital[channel][sample];
            }
        }

        using var file = File.Create(Path.ChangeExtension(path, ".mat"));
        file.Write(MemoryMarshal.AsBytes<int>([30, digital.Length, samples, 0, 4]));
        file.Write("val\0"u8);
        file.Write(MemoryMarshal.AsBytes<short>(frames));
    }

    public static byte[] Pack(int format, IEnumerable<int> samples) =>
        format switch
        {
            80 => [.. samples.Select(sample => (byte)(sample + 128))],
            212 => [.. samples.Chunk(2).SelectMany(Pair)],
            _ => [.. samples.SelectMany(sample => BitConverter.GetBytes(sample)[..(format / 8)])],
        };

    /// <summary>An annotation file, which states its rate unless that is null.</summary>
    public static byte[] Annotations(int? rateHz, params (int Tick, int Code, string Text)[] entries)
    {
        var (bytes, now) = (new List<byte>(), 0);
        void Word(int value) => bytes.AddRange([(byte)value, (byte)(value >> 8)]);
        foreach (var (tick, code, text) in rateHz is null ? entries : [(0, 22, $"## time resolution: {rateHz}"), .. entries])
        {
            if (tick - now is (< 0 or > 1023) and var step)
            {
                Word(59 << 10);
                Word(step >> 16);
                Word(step);
                now = tick;
            }
            Word((code << 10) | (tick - now));
            now = tick;
            if (text.Length > 0)
            {
                Word((63 << 10) | text.Length);
                bytes.AddRange([.. Encoding.ASCII.GetBytes(text), .. new byte[text.Length % 2]]);
            }
        }
        Word(0);
        return [.. bytes];
    }

    private static byte[] Pair(int[] pair) =>
        pair is [var first, var second]
            ? [(byte)first, (byte)(((first >> 8) & 15) | ((second >> 8) << 4)), (byte)second]
            : [(byte)pair[0], (byte)((pair[0] >> 8) & 15)];
}
