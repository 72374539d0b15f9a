using EegFoundation.Evaluation;
using ScottPlot;

namespace EegFoundation.Experiments.Plots;

/// <summary>The marker of each source of features, which is the same in every plot.</summary>
internal static class SourceMarkers
{
    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
        MarkerShape.OpenCircle,
    ];

    public static MarkerShape Of(FeatureSource source) => Shapes[(int)source % Shapes.Length];
}
