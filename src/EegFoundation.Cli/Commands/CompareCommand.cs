using System.CommandLine;
using EegFoundation.Evaluation;
using EegFoundation.Experiments.Reports;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        var runs = new Argument<string[]>("RUN")
        {
            Description = "Folders of runs or evaluations.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out") { Description = "Also writes a page.", HelpName = "html" };
        return Flags.Command("compare", "Puts runs side by side.", [runs], [output], (parsed, context) =>
        {
            Flags.CheckPage(parsed.GetValue(output));
            Show(parsed.GetRequiredValue(runs), parsed.GetValue(output), context);
        });
    }

    public static void Show(IReadOnlyList<string> runs, string? page, RunContext context)
    {
        var comparison = new Comparison(runs);
        if (comparison.Caveat is { } caveat)
        {
            context.Warn(caveat);
        }

        Console.WriteLine(ResultText.Align(comparison.Table()));
        if (page is not null)
        {
            comparison.Save(page);
        }
    }
}
