using System.CommandLine;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Experiments.Sizing;
using EegFoundation.PretextTasks;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Cli.Commands;

/// <summary>What there is to configure, and what a config would cost.</summary>
internal static class DescribeCommands
{
    public static Command Describe()
    {
        var data = new Argument<string>("DATA")
        {
            Description = "Recordings or a store, for their channels and hours.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        return Flags.Command(
            "describe",
            "Shows a config's parameters, tokens and operations.",
            [data],
            [Flags.Config, Flags.Set, Flags.Plugin],
            (parsed, context) =>
            {
                var config = Flags.LoadConfig(parsed);
                NativeLoader.Require();
                Console.WriteLine(
                    ResultText.Align(
                        Description.Of(
                            config,
                            parsed.GetValue(data) is { } path ? DataExtent.Of(path, config.Data, context) : null)));
            });
    }

    public static Command List() =>
        Flags.Command("list", "Names the encoders, tasks, augmentations, readers and other parts.", [], [Flags.Plugin], (_, _) =>
        {
            foreach (
                var (title, kind) in new[]
                {
                    ("encoders", typeof(EncoderOptions)),
                    ("tasks", typeof(PretextTaskOptions)),
                    ("augmentations", typeof(Augmentation)),
                    ("readers", typeof(FileReader)),
                    ("custom optimizers", typeof(UpdateRule)),
                    ("custom schedules", typeof(LearningRateSchedule)),
                    ("custom monitors", typeof(EncoderMonitorOptions)),
                    ("custom classifiers", typeof(Evaluation.Classifiers.ClassifierOptions)),
                })
            {
                if (Registry.All(kind) is { Count: > 0 } types)
                {
                    Console.WriteLine($"{title}\n{string.Join('\n', types.Select(type => $"  {Registry.NameOf(type)}"))}");
                }
            }
        });
}
