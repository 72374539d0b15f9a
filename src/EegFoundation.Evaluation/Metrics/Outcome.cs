using System.Numerics.Tensors;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using Tensor = TorchSharp.torch.Tensor;

namespace EegFoundation.Evaluation.Metrics;

/// <summary>A classifier's answers: one a scored window, or for labels of whole recordings one a recording.</summary>
internal sealed record Outcome(IReadOnlyList<Answer> Answers, int ClassCount)
{
    /// <summary>What was chosen on held-out labels; empty if nothing was.</summary>
    public string Setting { get; init; } = "";

    /// <summary>Empty for numbers, which have no classes.</summary>
    public ConfusionMatrix Confusion => ClassCount == 0 ? ConfusionMatrix.Empty : Count(Answers);

    /// <summary>For numbers.</summary>
    public ErrorSums Errors => ErrorsOf(Answers);

    /// <summary>What settings are chosen by, the higher the better: κ, or minus the RMSE.</summary>
    public double Merit => ClassCount == 0 ? -Errors.Scores.Rmse : Confusion.Kappa;

    public BinaryScores? Binary =>
        ClassCount == 2
            ? BinaryScores.Of(
                Confusion,
                [.. Answers.Select(answer => answer.Label)],
                Answers.Select(answer => answer.Probabilities[1]))
            : null;

    /// <summary><paramref name="probabilities"/> has a row for each of <paramref name="test"/>'s windows.</summary>
    public static Outcome Of(Tensor probabilities, Selection test, LabelOptions labels)
    {
        var rows = probabilities.ToRows();
        var answers = test.Scored.Select(row =>
            new Answer(test.Windows[row], test.Labelled[row].Label, rows[row]) { Value = test.Labelled[row].Value });
        if (labels.Kind == LabelKind.Recordings)
        {
            answers = answers.GroupBy(
                answer => answer.Window.Recording.Id,
                (_, parts) => parts.First() with { Probabilities = Answer.Mean([.. parts.Select(part => part.Probabilities)]) });
        }

        return new Outcome([.. answers], labels.ClassNames.Count);
    }

    public IReadOnlyDictionary<string, ConfusionMatrix> BySubject() =>
        Answers
            .GroupBy(answer => answer.Window.Recording.Subject)
            .ToDictionary(subject => subject.Key, subject => Count([.. subject]));

    public IReadOnlyDictionary<string, ErrorSums> ErrorsBySubject() =>
        Answers.GroupBy(answer => answer.Window.Recording.Subject).ToDictionary(subject => subject.Key, ErrorsOf);

    private static ErrorSums ErrorsOf(IEnumerable<Answer> answers) =>
        ErrorSums.Sum(answers.Select(answer => ErrorSums.Of(answer.Value, answer.PredictedValue)));

    private ConfusionMatrix Count(IReadOnlyList<Answer> answers) =>
        new(ClassCount, [.. answers.Select(answer => answer.Label)], [.. answers.Select(answer => answer.Predicted)]);
}

internal sealed record Answer(Window Window, int Label, float[] Probabilities)
{
    /// <summary>The true number, where labels are numbers.</summary>
    public double Value { get; init; }

    public float PredictedValue => Probabilities[0];

    public int Predicted => TensorPrimitives.IndexOfMax<float>(Probabilities);

    public static float[] Mean(IReadOnlyList<float[]> rows) =>
        [.. rows[0].Select((_, column) => rows.Average(row => row[column]))];
}
