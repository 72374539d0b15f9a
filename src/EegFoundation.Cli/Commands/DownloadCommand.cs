using System.CommandLine;
using EegFoundation.Datasets.Download;

namespace EegFoundation.Cli.Commands;

internal static class DownloadCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("SET") { Description = "The data set." }.AcceptOnlyFromAmong([
            .. OpenDataset.ByName.Keys,
        ]);
        var output = Flags.Out("The folder; a download that was cut off there is resumed.");
        var subjects = new Option<string>("--subjects")
        {
            Description = "Subjects, such as SC400 or S001; by default all.",
            HelpName = "a,b",
        };
        var first = new Option<int?>("--first") { Description = "Only the first so many subjects.", HelpName = "N" };
        var url = new Option<string>("--url")
        {
            Description = "A mirror's folder that holds SHA256SUMS.txt; by default PhysioNet's.",
        };
        return Flags.Command(
            "download",
            "Downloads an open data set from PhysioNet, and checks it.",
            [name],
            [output, subjects, first, url],
            (parsed, context) =>
            {
                var (set, folder) = (OpenDataset.ByName[parsed.GetRequiredValue(name)], parsed.GetRequiredValue(output));
                var count = DatasetDownload.Run(
                    set with { Url = parsed.GetValue(url) ?? set.Url },
                    Flags.List(parsed.GetValue(subjects)),
                    parsed.GetValue(first),
                    folder,
                    context);
                Console.WriteLine($"{count} files, all checked: {folder}");
                if (set.LabelOf is not null)
                {
                    Console.WriteLine($"Their labels are in {Path.Combine(folder, DatasetDownload.ManifestName)}.");
                }
            });
    }
}
