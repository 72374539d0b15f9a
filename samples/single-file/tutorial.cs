#:package EegFoundation.Experiments@0.*
#:package libtorch-cpu-linux-x64@2.10.0
#:property EegFoundationUsings=true

var config = ExperimentConfig.Load("quick.yaml", "training.steps=300", "split.test_subjects=sim006");
var result = Experiment.Run("nights", config, "runs/second", RunContext.ForConsole());
Console.WriteLine(result);

using var stager = Predictor.Load("runs/second");
var prediction = stager.Predict("nights/sim006-PSG.edf");
prediction.Save("runs/second/sim006.csv");
NightReport.Write("runs/second/sim006.html", prediction, scored: Hypnogram.Read("nights/sim006-Hypnogram.edf"));
