using System.Buffers.Binary;
using EegFoundation.Training;
using Tensorboard;

namespace EegFoundation.Tests.Training;

public sealed class TensorBoardTests
{
    // Parsed by the classes that TorchSharp generates from TensorBoard's own schema.
    [Fact]
    public void Every_event_has_the_time_at_which_it_was_written()
    {
        using var folder = new TempFolder();
        var before = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        using (var log = new TensorBoardLog(folder.Path))
        {
            log.Write(300, new Dictionary<string, double> { ["loss"] = 1.5, ["rankme"] = 7 });
        }

        var (bytes, events) = (File.ReadAllBytes(Directory.GetFiles(folder.Path).Single()), new List<Event>());
        for (var at = 0; at < bytes.Length; at += 16 + BitConverter.ToInt32(bytes, at))
        {
            events.Add(Event.Parser.ParseFrom(bytes, at + 12, BitConverter.ToInt32(bytes, at)));
        }

        Assert.All(events, entry => Assert.InRange(entry.WallTime, before, DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 1));
        Assert.Equal(("brain.Event:2", 300), (events[0].FileVersion, events[1].Step));
        Assert.Equal([("loss", 1.5f), ("rankme", 7f)], events[1].Summary.Value.Select(value => (value.Tag, value.SimpleValue)));

        // The masked CRC-32C of the length 24, with which every event file begins.
        Assert.Equal(0xA37F4B22, BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(8)));
    }
}
