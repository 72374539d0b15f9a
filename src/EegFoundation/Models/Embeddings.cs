using EegFoundation.Runtime;

namespace EegFoundation.Models;

/// <summary>One vector for each usable window of a recording.</summary>
public sealed class Embeddings
{
    internal Embeddings(IReadOnlyList<double> onsetsS, double windowS, IReadOnlyList<float[]> vectors) =>
        (OnsetsS, WindowS, Vectors) = (onsetsS, windowS, vectors);

    /// <summary>Each window's start, in seconds from the recording's first sample.</summary>
    public IReadOnlyList<double> OnsetsS { get; }

    /// <summary>The windows' length in seconds.</summary>
    public double WindowS { get; }

    /// <summary>Each window's vector.</summary>
    public IReadOnlyList<float[]> Vectors { get; }

    /// <summary>Writes a <c>.npy</c> matrix, or a <c>.csv</c> table that also gives the times.</summary>
    public void Save(string path)
    {
        CheckPath(path);
        var width = Vectors[0].Length;
        if (path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
        {
            NpyWriter.Write(path, Vectors, width);
            return;
        }

        CsvFile.Write(path, [
            ["onset_s", "duration_s", .. Enumerable.Range(0, width).Select(index => $"e{index}")],
            .. OnsetsS.Zip(Vectors, (onset, vector) => vector.Cast<object>().Prepend(WindowS).Prepend(onset))]);
    }

    internal static void CheckPath(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not (".NPY" or ".CSV"))
        {
            throw new EegFoundationException($"{path}: embeddings are written as .npy or .csv.");
        }
    }
}
