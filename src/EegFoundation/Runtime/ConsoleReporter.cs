using System.Diagnostics;

namespace EegFoundation.Runtime;

/// <summary>Shows progress as one line that is rewritten on a terminal, and as a line every few seconds in a log.</summary>
internal sealed class ConsoleReporter(TextWriter output, bool terminal) : IProgress<RunProgress>
{
    private const string ClearLine = "\r\e[K";
    private readonly Lock gate = new();
    private readonly Stopwatch sinceShown = Stopwatch.StartNew();

    public void Report(RunProgress value)
    {
        lock (gate)
        {
            var finished = value.Done >= value.Total;
            if (!finished && sinceShown.Elapsed.TotalSeconds < (terminal ? 0.2 : 10))
            {
                return;
            }

            sinceShown.Restart();
            var left = finished ? "" : $"  {(int)value.Left.TotalHours}:{value.Left:mm\\:ss} left";
            var line = FormattableString.Invariant(
                $"{value.Stage} {value.Done}/{value.Total}  {value.PerSecond:0.0}/s{left}  {value.Detail}").TrimEnd();
            output.Write((terminal ? ClearLine : "") + line + (finished || !terminal ? output.NewLine : ""));
        }
    }

    public void Warn(string message)
    {
        lock (gate)
        {
            output.WriteLine($"{(terminal ? ClearLine : "")}warning: {message}");
        }
    }
}
