using System.Runtime.InteropServices;
using System.Text;

namespace EegFoundation.Tests.Recordings;

/// <summary>Writes one night's samples in each format. The benchmarks share this file.</summary>
internal static class FormatNights
{
    public const double MicrovoltsPerStep = 0.125;

    public static IReadOnlyDictionary<string, Action<string, short[][], string[], int, double>> Writers { get; } =
        new Dictionary<string, Action<string, short[][], string[], int, double>>
        {
            ["night.edf"] = WriteEdf,
            ["night.set"] = EeglabBytes.WriteNight,
            ["night.fif"] = FifBytes.WriteNight,
            ["night.gdf"] = GdfBytes.WriteNight,
            ["night.hea"] = WfdbBytes.WriteNight,
        };

    public static short[] Digital(float[] microvolts) =>
        Array.ConvertAll(microvolts, value => short.CreateSaturating(Math.Round(value / MicrovoltsPerStep)));

    // In records of one second, with the same steps as the other formats.
    private static void WriteEdf(string path, short[][] digital, string[] labels, int rateHz, double microvoltsPerStep)
    {
        string Each(int width, IFormattable value) =>
            string.Concat(Enumerable.Repeat(FormattableString.Invariant($"{value}").PadRight(width), labels.Length));
        string Blank(int width) => new(' ', width * labels.Length);
        var seconds = digital[0].Length / rateHz;
        var header = $"{0,-168}01.01.2000.00.00{256 * (labels.Length + 1),-52}{seconds,-8}{1,-8}{labels.Length,-4}"
            + string.Concat(labels.Select(label => label.PadRight(16))) + Blank(80)
            + string.Concat(labels.Select(_ => "uV".PadRight(8)))
            + Each(8, -32768 * microvoltsPerStep) + Each(8, 32767 * microvoltsPerStep) + Each(8, -32768) + Each(8, 32767)
            + Blank(80) + Each(8, rateHz) + Blank(32);
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 16);
        file.Write(Encoding.ASCII.GetBytes(header));
        for (var second = 0; second < seconds; second++)
        {
            foreach (var channel in digital)
            {
                file.Write(MemoryMarshal.AsBytes(channel.AsSpan(second * rateHz, rateHz)));
            }
        }
    }
}
