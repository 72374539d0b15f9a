using System.Globalization;
using System.Text;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Edf;

internal static class EdfHeaderWriter
{
    public static string Decimal(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static byte[] Build(
        string path, EdfStart start, bool hasGaps, EdfRecordPlan plan, IReadOnlyList<EdfOutputSignal> signals, string equipment)
    {
        var bytes = new byte[EdfHeader.PartBytes * (signals.Count + 1)];
        Array.Fill(bytes, (byte)' ');
        var position = 0;
        void Put(string name, int width, string text) =>
            position += Encoding.ASCII.TryGetBytes(EdfAscii.Fold(text), bytes.AsSpan(position, width), out _)
                ? width
                : throw new EegFoundationException($"{path}: the {name} '{text}' exceeds EDF's {width} bytes.");
        void PutEach(string name, int width, Func<EdfOutputSignal, string> text)
        {
            foreach (var signal in signals)
            {
                Put(name, width, text(signal));
            }
        }

        var clock = (start.Date ?? DateOnly.FromDateTime(EdfStart.Placeholder)).ToDateTime(start.Time ?? TimeOnly.MinValue);
        string Clock(string format) => clock.ToString(format, CultureInfo.InvariantCulture).ToUpperInvariant();
        Put("version", 8, "0");
        Put("patient", 80, "X X X X");
        Put("recording", 80, $"Startdate {(start.Date is null ? "X" : Clock("dd-MMM-yyyy"))} X X {equipment}");
        Put("start date", 8, Clock("dd.MM.yy"));
        Put("start time", 8, Clock("HH.mm.ss"));
        Put("header size", 8, Decimal(bytes.Length));
        Put("variant", 44, hasGaps ? "EDF+D" : "EDF+C");
        Put("number of data records", 8, Decimal(plan.OnsetsS.Count));
        Put("record duration", 8, Decimal(plan.RecordS));
        Put("number of signals", 4, Decimal(signals.Count));
        PutEach("label", EdfAscii.LabelWidth, signal => signal.Label);
        PutEach("transducer", 80, _ => "");
        PutEach("unit", 8, signal => signal.Unit);
        PutEach("physical minimum", 8, signal => EdfOutputSignal.Format(signal.Min));
        PutEach("physical maximum", 8, signal => EdfOutputSignal.Format(signal.Max));
        PutEach("digital minimum", 8, _ => Decimal(short.MinValue));
        PutEach("digital maximum", 8, _ => Decimal(short.MaxValue));
        PutEach("prefiltering", 80, _ => "");
        PutEach("samples per record", 8, signal => Decimal(signal.SamplesPerRecord));
        return bytes;
    }
}
