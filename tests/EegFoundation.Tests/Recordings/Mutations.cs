using System.Globalization;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Recordings;

/// <summary>Damages a file in seeded ways. <c>EEGFM_MUTATIONS</c> sets the number of rounds, for a longer search.</summary>
internal static class Mutations
{
    private const long MostBytes = 256 << 20;
    private static readonly long[] Absurd = [0, -1, 1, int.MaxValue, int.MinValue, 0x7FFFFF00, long.MaxValue, 0x7FF8L << 48];

    /// <summary>Opens a recording, and reads its triggers and both ends of each channel.</summary>
    public static void ReadRecording(string path)
    {
        _ = RecordingFormats.Files(path).ToList();
        using var recording = Recording.Open(path);
        Assert.Null(RecordingChecks.Fault(recording));
        _ = recording.Triggers;
        var samples = new float[300];
        foreach (var (index, channel) in recording.Channels.Index())
        {
            var count = (int)Math.Min(samples.Length, channel.SampleCount);
            recording.Read(index, 0, samples.AsSpan(0, count));
            recording.Read(index, channel.SampleCount - count, samples.AsSpan(0, count));
        }
    }

    /// <summary>
    /// Holds that <paramref name="read"/> ends in a result, or in an error that names a file in the folder of
    /// <paramref name="path"/>, and allocates little. Half of the changes fall in the first <paramref name="headerBytes"/>.
    /// </summary>
    public static void EndWell(string path, Action read, int headerBytes = 2048, int rounds = 200)
    {
        var (whole, refused) = (File.ReadAllBytes(path), 0);
        read();
        rounds = int.TryParse(Environment.GetEnvironmentVariable("EEGFM_MUTATIONS"), CultureInfo.InvariantCulture, out var asked)
            ? asked
            : rounds;
        for (var seed = 0; seed < rounds; seed++)
        {
            File.WriteAllBytes(path, Damaged(whole, headerBytes, new Random(seed)));
            var before = GC.GetAllocatedBytesForCurrentThread();
            if (Record.Exception(read) is { } error)
            {
                // The catch-all for a user's readers names no cause that helps, so ours must not need it.
                var isOurs = error is EegFoundationException && !error.Message.Contains("failed on it", StringComparison.Ordinal);
                Assert.True(isOurs, $"Seed {seed}: {error}");
                Assert.Contains(Path.GetDirectoryName(path)!, error.Message);
                refused++;
            }

            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostBytes, $"Seed {seed} takes too much memory.");
        }

        File.WriteAllBytes(path, whole);
        Assert.NotEqual(0, refused);
    }

    private static byte[] Damaged(byte[] whole, int headerBytes, Random random)
    {
        byte[] bytes = [.. whole];
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var at = random.Next(random.Next(2) == 0 ? Math.Min(headerBytes, bytes.Length) : bytes.Length);
            switch (random.Next(8))
            {
                case 0:
                    bytes = bytes[..at];
                    break;
                case 1:
                    bytes = [.. bytes[..at], .. "99999999999"u8[..random.Next(1, 12)], .. bytes[at..]];
                    break;
                case 2 or 3 or 4:
                    var number = BitConverter.GetBytes(Absurd[random.Next(Absurd.Length)])[..(2 << random.Next(3))];
                    Array.Reverse(number, 0, random.Next(2) * number.Length);
                    at -= at % number.Length;
                    number.AsSpan(0, Math.Min(number.Length, bytes.Length - at)).CopyTo(bytes.AsSpan(at));
                    break;
                default:
                    bytes[at] = (byte)random.Next(256);
                    break;
            }
        }

        return bytes;
    }
}
