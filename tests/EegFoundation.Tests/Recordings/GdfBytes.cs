using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace EegFoundation.Tests.Recordings;

/// <summary>Writes GDF files from the specification, with none of the reader's code.</summary>
internal sealed record GdfBytes(params GdfBytes.Signal[] Signals)
{
    public string Version { get; init; } = "2.20";

    public long Records { get; init; } = 1;

    public uint RecordsPerSecond { get; init; } = 1;

    public byte[] Start { get; init; } = [];

    public byte[] ThirdHeader { get; init; } = [];

    public byte Mode { get; init; } = 3;

    public float EventRateHz { get; init; }

    /// <summary>Positions count from 1.</summary>
    public (int Position, int Code, int Duration)[] Events { get; init; } = [];

    private double Number => double.Parse(Version, CultureInfo.InvariantCulture);

    /// <summary>One sample of each channel to a record, as BioSig writes signals of one rate.</summary>
    public static void WriteNight(string path, short[][] digital, string[] labels, int rateHz, double microvoltsPerStep) =>
        Night(labels, digital[0].Length, rateHz, microvoltsPerStep).Write(path, Multiplexed(digital));

    public static GdfBytes Night(string[] labels, int samples, int rateHz, double microvoltsPerStep) =>
        new([.. labels.Select(label => new Signal(label) { Gain = microvoltsPerStep })])
        {
            Records = samples,
            RecordsPerSecond = (uint)rateHz,
        };

    public static byte[] Multiplexed(short[][] digital)
    {
        var bytes = new byte[2 * digital.Length * digital[0].Length];
        var samples = MemoryMarshal.Cast<byte, short>(bytes.AsSpan());
        for (var channel = 0; channel < digital.Length; channel++)
        {
            for (var i = 0; i < digital[channel].Length; i++)
            {
                samples[(i * digital.Length) + channel] = digital[channel][i];
            }
        }

        return bytes;
    }

    public string Write(string path, byte[] records)
    {
        using var writer = new BinaryWriter(File.Create(path));
        var blocks = 1 + Signals.Length + ((ThirdHeader.Length + 255) / 256);
        writer.Write(FixedHeader(blocks));
        WriteSignals(writer);
        writer.Write(Padded(ThirdHeader, 256 * (blocks - 1 - Signals.Length)));
        writer.Write(records);
        if (Events.Length > 0)
        {
            WriteEvents(writer);
        }

        return path;
    }

    private static byte[] Padded(byte[] bytes, int width) => [.. bytes, .. new byte[width - bytes.Length]];

    private static byte[] Padded(string text, int width) => Padded(Encoding.Latin1.GetBytes(text), width);

    private byte[] FixedHeader(int blocks)
    {
        var head = Padded($"GDF {Version}", 256);
        Start.CopyTo(head, 168);
        BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(184), Number < 1.9 ? 256 * blocks : blocks);
        BinaryPrimitives.WriteInt64LittleEndian(head.AsSpan(236), Records);
        byte[] ratio = [1, 0, 0, 0, .. BitConverter.GetBytes(RecordsPerSecond)];
        (Number < 2.21 ? ratio : BitConverter.GetBytes(1.0 / RecordsPerSecond)).CopyTo(head, 244);
        BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(252), Signals.Length);
        return head;
    }

    private void WriteSignals(BinaryWriter writer)
    {
        void Column(Func<Signal, byte[]> field) => Array.ForEach(Signals, signal => writer.Write(field(signal)));
        byte[] Digital(long limit) => Number < 1.9 ? BitConverter.GetBytes(limit) : BitConverter.GetBytes((double)limit);
        Column(signal => Padded(signal.Label, 16));
        Column(_ => new byte[80]);
        Column(signal => Padded(signal.Unit, Number < 1.9 ? 8 : 6));
        Column(signal => Number < 1.9 ? [] : BitConverter.GetBytes(signal.UnitCode));
        Column(signal => BitConverter.GetBytes((short.MinValue * signal.Gain) + signal.Offset));
        Column(signal => BitConverter.GetBytes((short.MaxValue * signal.Gain) + signal.Offset));
        Column(_ => Digital(short.MinValue));
        Column(_ => Digital(short.MaxValue));
        Column(_ => new byte[80]);
        Column(signal => BitConverter.GetBytes(signal.PerRecord));
        Column(signal => BitConverter.GetBytes(signal.Type));
        Column(_ => new byte[32]);
    }

    private void WriteEvents(BinaryWriter writer)
    {
        writer.Write(Mode);
        writer.Write(BitConverter.GetBytes(Number < 1.94 ? (int)EventRateHz : Events.Length)[..3]);
        writer.Write(Number < 1.94 ? BitConverter.GetBytes(Events.Length) : BitConverter.GetBytes(EventRateHz));
        Array.ForEach(Events, row => writer.Write(row.Position));
        Array.ForEach(Events, row => writer.Write((ushort)row.Code));
        if (Mode is 3 or 7)
        {
            Array.ForEach(Events, _ => writer.Write((ushort)0));
            Array.ForEach(Events, row => writer.Write(row.Duration));
        }

        if (Mode is 5 or 7)
        {
            Array.ForEach(Events, row => writer.Write((730_000L << 32) + row.Position));
        }
    }

    internal sealed record Signal(string Label, int Type = 3, int PerRecord = 1)
    {
        public string Unit { get; init; } = "uV";

        public ushort UnitCode { get; init; } = 4275;

        public double Gain { get; init; } = 1;

        public double Offset { get; init; }
    }
}
