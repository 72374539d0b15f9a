using System.Numerics;
using System.Text;
using static System.FormattableString;

namespace EegFoundation.Training;

/// <summary>
/// A TensorBoard event file of scalars: <c>Event</c> protocol buffers in TFRecord frames. TorchSharp's writer dates the first
/// event in ticks, some twenty billion years ahead, and rounds the others to seconds.
/// </summary>
internal sealed class TensorBoardLog : IDisposable
{
    // A field's number times 8, plus its wire type: 0 for a varint, 1 for 8 bytes, 2 for a length and bytes, 5 for 4 bytes.
    private const byte EventWallTime = (1 * 8) + 1, EventStep = 2 * 8, EventFileVersion = (3 * 8) + 2, EventSummary = (5 * 8) + 2;
    private const byte SummaryValue = (1 * 8) + 2, ValueTag = (1 * 8) + 2, ValueNumber = (2 * 8) + 5;

    private readonly BinaryWriter file;

    public TensorBoardLog(string folder)
    {
        // TensorBoard reads a folder's files in order of name, and a resumed run adds one.
        var name = Invariant($"events.out.tfevents.{DateTime.UtcNow.Ticks}.{Environment.ProcessId}");
        Directory.CreateDirectory(folder);
        file = new BinaryWriter(new FileStream(Path.Combine(folder, name), FileMode.Append, FileAccess.Write, FileShare.Read));
        WriteEvent(message => WriteBytes(message, EventFileVersion, "brain.Event:2"u8));
    }

    public void Write(int step, IReadOnlyDictionary<string, double> values)
    {
        var summary = Message(message =>
        {
            foreach (var (name, number) in values)
            {
                WriteBytes(message, SummaryValue, Scalar(name, (float)number));
            }
        });
        WriteEvent(message =>
        {
            message.Write(EventStep);
            message.Write7BitEncodedInt(step);
            WriteBytes(message, EventSummary, summary);
        });
    }

    public void Dispose() => file.Dispose();

    private static byte[] Scalar(string name, float number) =>
        Message(message =>
        {
            WriteBytes(message, ValueTag, Encoding.UTF8.GetBytes(name));
            message.Write(ValueNumber);
            message.Write(number);
        });

    private static byte[] Message(Action<BinaryWriter> writeFields)
    {
        using var bytes = new MemoryStream();
        using var message = new BinaryWriter(bytes);
        writeFields(message);
        return bytes.ToArray();
    }

    private static void WriteBytes(BinaryWriter message, byte field, ReadOnlySpan<byte> bytes)
    {
        message.Write(field);
        message.Write7BitEncodedInt(bytes.Length);
        message.Write(bytes);
    }

    private static uint MaskedCrc(byte[] bytes) =>
        BitOperations.RotateRight(~bytes.Aggregate(uint.MaxValue, BitOperations.Crc32C), 15) + 0xA282EAD8;

    private void WriteEvent(Action<BinaryWriter> writeContent)
    {
        var content = Message(message =>
        {
            message.Write(EventWallTime);
            message.Write((DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds);
            writeContent(message);
        });
        foreach (var part in new[] { Message(length => length.Write(content.LongLength)), content })
        {
            file.Write(part);
            file.Write(MaskedCrc(part));
        }

        file.Flush();
    }
}
