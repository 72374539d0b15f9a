using System.CommandLine;

namespace EegFoundation.Cli.Commands;

/// <summary>The commands of <c>eegfm</c>, in the order of its help.</summary>
internal static class AllCommands
{
    public static RootCommand Create() =>
        new("Pretrains EEG foundation models on raw recordings, evaluates them and applies them.")
        {
            RunCommands.Run(),
            RunCommands.Prepare(),
            RunCommands.Pretrain(),
            RunCommands.Evaluate(),
            SweepCommand.Create(),
            FitCommand.Create(),
            ImportCommand.Create(),
            EmbedCommand.Create(),
            PredictCommand.Create(),
            ExportCommand.Create(),
            CompareCommand.Create(),
            InspectCommand.Create(),
            DescribeCommands.Describe(),
            DescribeCommands.List(),
            SimulateCommand.Create(),
            DownloadCommand.Create(),
            DoctorCommand.Create(),
        };
}
