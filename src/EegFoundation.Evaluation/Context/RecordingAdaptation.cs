using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Context;

/// <summary>
/// Corrects a probe for one recording. Its mean logits differ from the training recordings' for two reasons: an offset from the
/// amplifier and the person, which must go, and other shares of the classes, which must stay. The classes that are found in it
/// tell the two apart. The constants were guided by the UCDDB nights, whole and in pieces.
/// </summary>
/// <param name="Shares">The classes' shares of the training labels.</param>
/// <param name="MeanLogits">The mean logits of the training windows.</param>
/// <param name="ClassLogits">For each class, the mean logits of its training windows.</param>
/// <param name="TypicalWindows">The median length of the training recordings.</param>
internal sealed record RecordingAdaptation(double[] Shares, double[] MeanLogits, double[][] ClassLogits, double TypicalWindows)
{
    private const int Rounds = 2;

    // An offset alone can move this share of a whole night's windows to other classes; a further share, and they are believed.
    private const double ExplainedByOffset = 0.3, BelievedBeyond = 0.15;

    // Errors in an unfamiliar recording fall mostly to the rare classes, so the prior is sharpened while it is in doubt.
    private const double FirstSharpness = 1.5, SharpnessPerDistance = 2;

    // The power and the floor under which a recording's own shares enter its prior. No class is ever ruled out.
    private const double OwnSharesPower = 2, ShareFloor = 0.1;

    // Below this share of a night they count for less, since a few early errors would otherwise confirm themselves.
    private const double TrustedWholeness = 1 / 3.0;

    /// <summary>Each window's probabilities once an offset is taken from the logits, under a prior of the classes.</summary>
    public delegate double[][] Decoder(double[] offset, double[] prior);

    private IEnumerable<int> Classes => Enumerable.Range(0, Shares.Length);

    public static RecordingAdaptation Fit(IReadOnlyList<double[]> logits, Selection train, double[] shares)
    {
        var mean = Mean(logits);
        var byClass = train.Scored.ToLookup(row => train.Labelled[row].Label);
        var lengths = Window.Series(train.Windows).Select(rows => rows.End.Value - rows.Start.Value).Order().ToList();
        return new RecordingAdaptation(
            shares,
            mean,
            [.. shares.Select((share, label) => share > 0 ? Mean(byClass[label].Select(row => logits[row])) : mean)],
            lengths[lengths.Count / 2]);
    }

    /// <summary>Null for a head that does not adapt.</summary>
    public static RecordingAdaptation? FromState(IReadOnlyDictionary<string, Tensor> state) =>
        state.TryGetValue("shares", out var shares)
            ? new RecordingAdaptation(
                shares.ToDoubles(),
                Classifier.Saved(state, "mean_logits").ToDoubles(),
                Classifier.Saved(state, "class_logits").ToDoubleRows(),
                Classifier.Saved(state, "typical_windows").ToDoubles()[0])
            : null;

    public void AddTo(Dictionary<string, Tensor> state)
    {
        state["shares"] = tensor(Shares);
        state["mean_logits"] = tensor(MeanLogits);
        state["class_logits"] = ClassLogits.ToTensor();
        state["typical_windows"] = tensor(new[] { TypicalWindows });
    }

    /// <summary>
    /// Each window's probabilities after the correction. Here and below, wholeness is the recording's length over that of a
    /// typical training recording, and at most 1.
    /// </summary>
    public double[][] Posteriors(double[][] logits, double[] trainingPrior, Decoder decode)
    {
        // Only a recording as long as the training ones can be expected to have their shares. Even then, half is a safe start.
        var wholeness = Math.Min(1, logits.Length / TypicalWindows);
        var meanShift = Mean(logits).Zip(MeanLogits, (own, usual) => own - usual).ToArray();
        var posteriors = decode(
            Array.ConvertAll(meanShift, shift => shift * wholeness / 2),
            Distribution.Of(trainingPrior.Select(share => Math.Pow(share, FirstSharpness))));
        for (var round = 0; round < Rounds; round++)
        {
            var found = Distribution.OfLabels(posteriors.Select(Distribution.Likeliest), Shares.Length);
            var believed = BelievedShares(found, wholeness);
            posteriors = decode(Offset(meanShift, believed), Prior(trainingPrior, believed, wholeness));
        }

        return posteriors;
    }

    private static double[] Mean(IEnumerable<double[]> rows) =>
        [.. rows.First().Select((_, column) => rows.Average(row => row[column]))];

    private double[] BelievedShares(double[] found, double wholeness)
    {
        var unexplained = Distribution.Distance(found, Shares) - (ExplainedByOffset * wholeness);
        var belief = Math.Clamp(unexplained / BelievedBeyond, 0, 1);
        return [.. Classes.Select(label => Shares[label] + (belief * (found[label] - Shares[label])))];
    }

    // What the believed shares leave of the shift. The further they are from the training shares, the less sure that is.
    private double[] Offset(double[] meanShift, double[] believed)
    {
        var confidence = 1 - Distribution.Distance(believed, Shares);
        double FromShares(int logit) => Classes.Sum(label => (believed[label] - Shares[label]) * ClassLogits[label][logit]);
        return [.. Classes.Select(logit => confidence * (meanShift[logit] - FromShares(logit)))];
    }

    private double[] Prior(double[] trainingPrior, double[] believed, double wholeness)
    {
        var power = OwnSharesPower * Math.Min(1, wholeness / TrustedWholeness);
        var sharpness = 1 + (SharpnessPerDistance * Distribution.Distance(believed, Shares));
        double Ratio(int label) => (believed[label] + ShareFloor) / (Shares[label] + ShareFloor);
        return Distribution.Of(
            Classes.Select(label => Math.Pow(trainingPrior[label], sharpness) * Math.Pow(Ratio(label), power)));
    }
}
