using System.Diagnostics;

namespace EegFoundation.Runtime;

/// <summary>
/// Times one stage and reports it. <paramref name="alreadyDone"/> units, of a resumed run, do not count towards the rate.
/// </summary>
internal sealed class ProgressMeter(RunContext context, string stage, long total, long alreadyDone = 0)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public double PerSecond(long done) => (done - alreadyDone) / Math.Max(clock.Elapsed.TotalSeconds, 1e-6);

    public void Report(long done, string detail = "") =>
        context.Progress?.Report(new RunProgress(stage, done, total, PerSecond(done), detail));
}
