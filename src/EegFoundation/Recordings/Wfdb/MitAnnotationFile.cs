using System.Buffers.Binary;
using System.Globalization;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>An entry of an MIT annotation file: its time in ticks, its type's code, and its auxiliary text.</summary>
internal readonly record struct MitEntry(long Tick, int Code, string Text);

/// <summary>The entries of an MIT annotation file. It is a list of 16-bit words, each a 6-bit code and a 10-bit number.</summary>
internal sealed class MitAnnotationFile
{
    private const int MostBytes = 16 << 20;
    private const int EndMark = 0, Nothing = 0, Note = 22, Skip = 59, Auxiliary = 63;
    private const string Resolution = "## time resolution:";

    // The standard symbol of each code, or a space where it has none.
    private const string Symbols = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

    private readonly string path;
    private readonly Dictionary<int, string> ownSymbols = [];

    public MitAnnotationFile(string path)
    {
        this.path = path;
        using var file = new SourceFile(path);
        if (file.Length > MostBytes)
        {
            throw Error($"is too large for an annotation file (over {MostBytes >> 20} MB)");
        }
        Parse(file.Read(0, (int)file.Length));
        Entries.RemoveRange(0, ReadPreamble());
        Entries.RemoveAll(entry => entry.Code == Nothing);
        if (Entries.Exists(entry => entry.Tick < 0))
        {
            throw Error("an annotation lies before the start of the record, so the file is damaged");
        }
    }

    public List<MitEntry> Entries { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Ticks a second; null where they are the record's frames.</summary>
    public double? RateHz { get; private set; }

    /// <summary>Whether the bytes begin with the note in which a file describes itself.</summary>
    public static bool HasPreamble(ReadOnlySpan<byte> head) =>
        head is [0, Note << 2, _, Auxiliary << 2, (byte)'#', (byte)'#', (byte)' ', ..];

    /// <summary>A note's text; for any other type, its symbol and then its text.</summary>
    public string TextOf(MitEntry entry)
    {
        if (entry is { Code: Note, Text.Length: > 0 })
        {
            return entry.Text;
        }
        var symbol =
            ownSymbols.GetValueOrDefault(entry.Code)
            ?? (entry.Code < Symbols.Length && Symbols[entry.Code] != ' ' ? $"{Symbols[entry.Code]}" : $"[{entry.Code}]");
        return $"{symbol} {entry.Text}".TrimEnd();
    }

    private void Parse(ReadOnlySpan<byte> bytes)
    {
        var tick = 0L;
        for (var word = Word(ref bytes); word != EndMark; word = Word(ref bytes))
        {
            var (code, number) = (word >> 10, word & 0x3FF);
            if (code < Skip)
            {
                tick += number;
                Entries.Add(new MitEntry(tick, code, ""));
            }
            else if (code == Skip)
            {
                // A signed step of 32 bits, whose high word comes first.
                tick += (Word(ref bytes) << 16) | Word(ref bytes);
            }
            else if (code == Auxiliary)
            {
                var padded = Take(ref bytes, number + (number % 2))[..number];
                var text = TextFile.Decode(ZeroEnded.Content(padded)).Trim();
                if (Entries.Count == 0)
                {
                    throw Error("it starts with a text that belongs to no annotation, so it is damaged");
                }
                Entries[^1] = Entries[^1] with { Text = text };
            }

            // The other three codes give an entry's number, subtype and signal, which labels have no use for.
        }

        if (bytes.ContainsAnyExcept((byte)0))
        {
            Warnings.Add($"{bytes.Length} byte(s) after the mark of its end are ignored; it may be damaged.");
        }
    }

    // Notes at time 0 may give the rate and define types. Returns how many do.
    private int ReadPreamble()
    {
        var (count, isDefining) = (0, false);
        foreach (var text in Entries.TakeWhile(entry => entry is { Tick: 0, Code: Note }).Select(entry => entry.Text))
        {
            if (text.StartsWith(Resolution, StringComparison.Ordinal))
            {
                RateHz = WfdbHeader.AsRate(text[Resolution.Length..]) ?? throw Error($"{TextFile.Quote(text)} is no valid rate");
            }
            else if (text.StartsWith("## ", StringComparison.Ordinal))
            {
                isDefining = text == "## annotation type definitions";
            }
            else if (isDefining
                && text.Split(' ') is [var number, var symbol, ..]
                && int.TryParse(number, CultureInfo.InvariantCulture, out var code))
            {
                ownSymbols[code] = symbol;
            }
            else
            {
                break;
            }
            count++;
        }
        return count;
    }

    private int Word(ref ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16LittleEndian(Take(ref bytes, 2));

    private ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> bytes, int count)
    {
        if (bytes.Length < count)
        {
            throw Error("it lacks the mark that ends an MIT annotation file, so it is cut off or of another format");
        }
        var taken = bytes[..count];
        bytes = bytes[count..];
        return taken;
    }

    private EegFoundationException Error(string cause) => new($"{path}: {cause}.");
}
