using EegFoundation.Evaluation;
using EegFoundation.Experiments.Plots;

namespace EegFoundation.Experiments.Reports;

/// <summary>The parts of a page that need nothing but the result.</summary>
internal static class ResultSections
{
    public static void AddTables(Page page, EvaluationResult result)
    {
        var primary = ResultText.PrimaryRow(result, result.Studies[0]);
        bool IsPrimary(string[] row) => row[0] == ResultText.Name(primary.Features) && row[1] == $"{primary.Identity}";
        page.Heading("Results");
        page.Table(ResultText.Table(result), IsPrimary);
        page.Paragraph($"{ResultText.Scope(result)}. The marked row was fixed beforehand, and is the classifier that is saved.");
        foreach (var study in result.Studies)
        {
            page.Heading($"With {study.Title}");
            page.Table(ResultText.Table(result, study), IsPrimary);
            page.Paragraph($"Figures are {ResultText.Legend(result, study)}.");
            if (!study.RepeatsRows && !result.IsNumeric)
            {
                page.Table(ResultText.ClassTable(result, study), IsPrimary);
            }
        }
    }

    public static void AddBudgets(Page page, EvaluationResult result, string note) =>
        page.Figures("Label budgets", $"{note} The test subjects stay the same.", ResultPlots.Budgets(result));

    public static void AddConfusion(Page page, EvaluationResult result)
    {
        var rivals = ResultPlots.Rivals(result, result.Studies[0]).Select(row => (row.Features, row.Identity)).ToList();
        page.Figures(
            "Confusion",
            "Counts of the primary classifier and its baselines, shaded by their share of the true class.",
            result
                .Rows.Where(row => !result.IsNumeric && rivals.Contains((row.Features, row.Identity)))
                .Select(row => ResultPlots.Confusion(row, result.Classes)));
    }
}
