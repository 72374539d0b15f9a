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
        var url = new Option<string>("--url")
        {
            Description = "A mirror's folder that holds SHA256SUMS.txt; by default PhysioNet's.",
        };
        return Flags.Command(
            "download",
            "Downloads an open data set from PhysioNet, and checks it.",
            [name],
            [output, subjects, url],
            (parsed, context) =>
            {
                var (source, folder) = (
                    parsed.GetValue(url) ?? OpenDataset.ByName[parsed.GetRequiredValue(name)],
                    parsed.GetRequiredValue(output));
                Console.WriteLine(
                    $"{OpenDataset.Download(source, Flags.List(parsed.GetValue(subjects)), folder, context)} "
                        + $"files, all checked: {folder}");
            });
    }
}
