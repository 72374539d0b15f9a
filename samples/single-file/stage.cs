// Stages a night, with no project: dotnet run stage.cs -- RUN NIGHT.edf
#:package EegFoundation.Evaluation@0.*
#:package libtorch-cpu-linux-x64@2.10.0
#:property EegFoundationUsings=true

if (args is not [var run, var night])
{
    Console.Error.WriteLine("Give the folder of a run or a fit, and a recording.");
    return 2;
}

using var stager = Predictor.Load(run);
foreach (var (stage, windows) in stager.Predict(night).Windows.CountBy(window => window.Label ?? "no signal"))
{
    Console.WriteLine($"{stage}: {windows} windows");
}

return 0;
