using System.CommandLine;
using EegFoundation.Benchmarks.Accuracy;
using EegFoundation.Benchmarks.Speed;

return new RootCommand("Measures EegFoundation, and prints the tables of the docs.")
{
    AccuracyTable.Command(),
    Amplifiers.Command(),
    SpeedTable.Command(),
    ScalingTable.Command(),
    ManyWindows.Command(),
    MonitorShare.Command(),
    HostTime.Command(),
    FormatTable.Command(),
    Worker.Command(),
}
    .Parse(args)
    .Invoke();
