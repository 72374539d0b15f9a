using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Sleep;
using EegFoundation.Experiments.Plots;
using EegFoundation.Recordings;

namespace EegFoundation.Experiments.Reports;

/// <summary>Pieces of HTML that hold their plots. A .NET Interactive notebook shows these types so by itself.</summary>
public static class InlineHtml
{
    /// <summary>The verdict, the tables, the label budgets and the confusion matrices.</summary>
    public static string Of(EvaluationResult result)
    {
        var page = new Page("");
        page.Paragraph(result.Verdict);
        ResultSections.AddTables(page, result);
        ResultSections.AddBudgets(page, result, "Classifiers are fitted on fewer labels.");
        ResultSections.AddConfusion(page, result);
        return page.Fragment();
    }

    /// <summary>The classes over time, a spectrogram and, for sleep, the night's measures.</summary>
    public static string Of(Prediction prediction) => NightReport.PageOf(prediction, null).Fragment();

    /// <summary>The stages over time, and the night's measures.</summary>
    public static string Of(Hypnogram hypnogram)
    {
        var page = new Page("");
        page.Figures("Hypnogram", "Unscored epochs are blank.", [NightPlot.Draw(hypnogram)]);
        page.Table([["measure", "value"], .. new SleepMeasures(hypnogram).Lines().Select(line => new[] { line.Name, line.Value })]);
        return page.Fragment();
    }
}
