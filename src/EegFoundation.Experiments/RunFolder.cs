using EegFoundation.Evaluation;
using EegFoundation.Models;
using EegFoundation.Training;

namespace EegFoundation.Experiments;

/// <summary>Names the files of one run.</summary>
internal sealed record RunFolder(string Path)
{
    public string Store => In("store");

    public string Model => In(EegModel.FolderName);

    public string Results => In(ResultFile.FileName);

    public string Report => In("report.html");

    public string Name => new DirectoryInfo(Path).Name;

    public bool HasCheckpoints => Checkpoints.Exist(In(Checkpoints.FolderName));

    public bool HasMetrics => File.Exists(In(MetricsLog.FileName));

    public string Config => In(ExperimentConfig.FileName);

    /// <summary>The run that a model belongs to, given either folder.</summary>
    public static RunFolder OfModel(string folder)
    {
        var model = new DirectoryInfo(EegModel.Locate(folder));
        return new RunFolder(model is { Name: EegModel.FolderName, Parent: { } run } ? run.FullName : model.FullName);
    }

    public string In(string name) => System.IO.Path.Combine(Path, name);

    public bool IsSameAs(RunFolder other) => System.IO.Path.GetRelativePath(other.Path, Path) == ".";
}
