using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;

namespace EegFoundation.Tests.Support;

/// <summary>Two minutes of seeded noise at 100 Hz, scored W, N2, W, N2.</summary>
internal static class Noise
{
    public static Recording Of(string[] labels, int seed = 0, string? dead = null, string unit = "uV")
    {
        var random = new Random(seed);
        float[] Signal(string label) =>
            [.. Enumerable.Range(0, 12_000).Select(_ => label == dead ? 0 : 100 * (random.NextSingle() - 0.5f))];
        var stages = Enumerable
            .Range(0, 4)
            .Select(epoch => new Annotation(30 * epoch, 30, epoch % 2 == 0 ? "Sleep stage W" : "Sleep stage 2"));
        return Recording.FromArrays([.. labels.Select(Signal)], 100, labels, unit, [.. stages]);
    }

    /// <summary>Writes it as EDF+, and gives the path.</summary>
    public static string Write(string path, string[] labels, int seed = 0, string? dead = null, string unit = "uV")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        using var recording = Of(labels, seed, dead, unit);
        EdfWriter.Write(path, recording);
        return path;
    }
}
