using System.Text;

namespace EegFoundation.Tests.Recordings;

/// <summary>Builds EDF files field by field from the specification, sharing no code with the writer.</summary>
internal sealed record EdfBytes(params EdfBytes.Signal[] Signals)
{
    public string Variant { get; init; } = "";

    public string RecordingField { get; init; } = "";

    public string Start { get; init; } = "24.04.8916.13.00";

    public string RecordS { get; init; } = "1";

    public string DeclaredRecords { get; init; }

    /// <summary>A signal whose values are 0.5 × stored + 10.</summary>
    public static Signal Samples(string label, params short[][] records) =>
        new(label, [.. records.Select(record =>
            record.SelectMany(value => new[] { (byte)value, (byte)(value >> 8) }).ToArray())]);

    /// <summary>An annotation channel, with | for 0x14, ~ for 0x15 and $ for 0x00.</summary>
    public static Signal Notes(params string[] records) => new("EDF Annotations", [.. records.Select(record =>
        Encoding.UTF8.GetBytes(record.Replace('|', '\x14').Replace('~', '\x15').Replace('$', '\0'))
            .Concat(new byte[120]).Take(120).ToArray())]);

    public byte[] ToArray()
    {
        string Each(int width, Func<Signal, object> field) =>
            string.Concat(Signals.Select(signal => $"{field(signal)}".PadRight(width)));
        var count = Signals[0].Records.Length;
        var header = $"{0,-8}{"PATIENT-FIELD",-80}{RecordingField,-80}{Start}{256 * (Signals.Length + 1),-8}{Variant,-44}"
            + $"{DeclaredRecords ?? $"{count}",-8}{RecordS,-8}{Signals.Length,-4}"
            + Each(16, signal => signal.Label) + Each(80, _ => "") + Each(8, _ => "µV") + Each(8, _ => -490) + Each(8, _ => 510)
            + Each(8, _ => -1000) + Each(8, signal => signal.DigitalMax) + Each(80, _ => "")
            + Each(8, signal => signal.DeclaredSamples ?? signal.Records[0].Length / 2) + Each(32, _ => "");
        var data = Enumerable.Range(0, count).SelectMany(record => Signals.SelectMany(signal => signal.Records[record]));
        return [.. Encoding.Latin1.GetBytes(header), .. data];
    }

    public string Save(string path)
    {
        File.WriteAllBytes(path, ToArray());
        return path;
    }

    internal sealed record Signal(string Label, byte[][] Records, int DigitalMax = 1000, int? DeclaredSamples = null);
}
