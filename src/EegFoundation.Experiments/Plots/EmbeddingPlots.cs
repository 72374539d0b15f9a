using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Runtime;
using ScottPlot;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Plots;

internal static class EmbeddingPlots
{
    private const int MostPoints = 800,
        MostNames = 12;
    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledSquare,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
    ];

    /// <summary>One t-SNE map of evenly spaced scored windows, by class and by subject.</summary>
    public static IEnumerable<Figure> Draw(LabelledData data, FeatureRows embeddings)
    {
        var scored = Enumerable.Range(0, data.Windows.Count).Where(place => data.Windows[place].IsScored).ToArray();
        var count = Math.Min(MostPoints, scored.Length);
        if (count < 5)
        {
            return [];
        }

        int[] shown = [.. Enumerable.Range(0, count).Select(index => scored[(long)index * scored.Length / count])];
        using var scope = NewDisposeScope();
        var points = Tsne.Map(embeddings.Read(shown).UnitRows()).Zip(shown).ToList();

        Figure Map(string by, Func<int, (int Order, string Name)> groupOf)
        {
            var figure = new Figure($"embeddings-by-{by}", $"t-SNE of {count} embeddings, by {by}", 480, 440);
            var plot = figure.AddPanel("", "", figure.Title);
            var groups = points
                .GroupBy(point => groupOf(point.Second), point => new Coordinates(point.First[0], point.First[1]))
                .OrderBy(group => group.Key.Order)
                .ToList();
            foreach (var (index, group) in groups.Index())
            {
                var dots = plot.Add.ScatterPoints(group.ToArray(), Figure.Colors[index % Figure.Colors.Length].WithAlpha(0.8));
                (dots.MarkerShape, dots.MarkerSize, dots.LegendText) = (
                    Shapes[index % Shapes.Length],
                    6,
                    groups.Count <= MostNames ? Figure.Label(group.Key.Name) : "");
            }

            Figure.NameTicks(plot.Axes.Bottom, []);
            Figure.NameTicks(plot.Axes.Left, []);
            Figure.LegendBelow(plot);
            return figure;
        }

        var values = shown.Select(place => data.Windows[place].Value).Order().ToList();
        (int, string) Quarter(int place)
        {
            var quarter = 4 * values.IndexOf(data.Windows[place].Value) / count;
            return (quarter, FormattableString.Invariant($"from {values[((quarter * count) + 3) / 4]:G4}"));
        }

        return
        [
            data.Labels.Numeric
                ? Map("label", Quarter)
                : Map("class", place => (data.Windows[place].Label, data.Classes[data.Windows[place].Label])),
            Map("subject", place => (0, data.RecordingAt(place).Subject)),
        ];
    }
}
