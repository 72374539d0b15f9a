using System.IO.Hashing;
using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>The files of a sweep beside its run folders.</summary>
internal static class SweepFolder
{
    public const string TableName = "sweep.csv";

    public static FolderLock Claim(string folder)
    {
        var run = new RunFolder(folder);
        if (run.HasCheckpoints || Directory.Exists(run.Model))
        {
            throw new EegFoundationException($"{folder}: holds a run; give the sweep a folder of its own.");
        }

        return FolderLock.Take(folder);
    }

    /// <summary>Settings that read and preprocess alike share a store, whatever their labels.</summary>
    public static Store PrepareStore(
        string data,
        ExperimentConfig config,
        string folder,
        IEnumerable<Store> prepared,
        RunContext context)
    {
        var path = Path.Combine(folder, "stores", Hash(StoreIndex.Settings(config.Data, config.Preprocessing).ToJsonString()));
        var source = prepared.Any(store => store.Folder == path) ? path : data;
        return Store.Prepare(source, path, config.Data, config.Preprocessing, context);
    }

    public static void Save(SweepResult result, string folder)
    {
        var table = new SweepTable(result.Runs);
        CsvFile.Write(Path.Combine(folder, TableName), table.Cells());
        using var figure = SweepPlot.Draw(table);
        figure.Save(folder);
    }

    public static string Hash(string text) => $"{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text)):x16}";
}
