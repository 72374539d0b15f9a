using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Context;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

/// <summary>Made-up features: each class has an axis of its own, under unit noise.</summary>
public sealed class ContextHeadTests
{
    private static readonly ContextOptions Recommended = EvaluationOptions.Recommended.Context;

    // 600 windows in bouts: two common classes, a less common one, and a rare one with 5%.
    private static readonly int[] Night = Bouts(3, (0, 80), (1, 70), (2, 40), (3, 10));

    [Fact]
    public void A_chain_with_a_prior_keeps_it_from_window_to_window_and_keeps_the_odds_ratio()
    {
        var chain = MarkovChain.WithPrior([0.8, 0.2], [[9, 1], [1, 1]]);

        // By hand: the joint table is [[0.8 − x, x], [x, 0.2 − x]], and (0.8 − x)(0.2 − x) = 9x² gives 8x² + x − 0.16 = 0.
        var changes = (Math.Sqrt(1 + (32 * 0.16)) - 1) / 16;
        Assert.Equal(changes / 0.8, chain.Transitions[0][1], 1e-9);
        Assert.Equal(changes / 0.2, chain.Transitions[1][0], 1e-9);
    }

    [Fact]
    public void With_the_prior_divided_out_a_chain_without_memory_changes_nothing()
    {
        using var head = Fit(Night, new ContextOptions { DividePrior = true, Smoothing = 0 });
        var features = Features(Night, seed: 1);

        Reference.AssertClose(head.Probabilities(features), head.Probabilities(features, Select(Night).Windows, 3000));
    }

    [Fact]
    public void The_rare_class_is_found_that_the_plain_head_gives_up()
    {
        Assert.InRange(Score(new ContextOptions(), Night).F1[3], 0, 0.2);
        Assert.InRange(Score(Recommended, Night).F1[3], 0.4, 1);
    }

    [Fact]
    public void A_recordings_offset_is_corrected()
    {
        float[] offset = [-1.2f, 1.2f, 0, 0];

        Assert.InRange(Score(Recommended with { Adapt = false }, Night, offset).Accuracy, 0, 0.85);
        Assert.Equal(Score(Recommended, Night).Accuracy, Score(Recommended, Night, offset).Accuracy, 0.001);
        Assert.InRange(Score(Recommended, Night, offset).Accuracy, 0.9, 1);
    }

    [Theory]
    [InlineData(60, 0, 0)] // half an hour of one class
    [InlineData(20, 40, 0)] // a nap
    [InlineData(400, 0, 200)] // a night that lacks a common class
    [InlineData(0, 0, 600)]
    public void A_recording_that_lacks_classes_is_not_given_them(int first, int second, int third) =>
        Assert.InRange(Score(Recommended, Bouts(1, (0, first), (1, second), (2, third))).Accuracy, 0.93, 1);

    [Fact]
    public void Each_recording_is_corrected_by_itself()
    {
        using var head = Fit(Night, Recommended);
        var (first, second) = (Features(Night, seed: 1), Features(Night, seed: 2) + tensor(new[] { 1f, 0, 0, 0 }));
        Window[] both = [.. Select(Night).Windows, .. Select(Night, recording: 1).Windows];

        var together = head.Probabilities(cat([first, second]), both, 3000);

        Reference.AssertClose(
            head.Probabilities(second, Select(Night).Windows, 3000), together.narrow(0, Night.Length, Night.Length));
    }

    [Fact]
    public void Transitions_are_estimated_though_no_two_labels_are_neighbours()
    {
        int[] sparse = [.. Night.Select((label, place) => place % 7 == 0 ? label : LabelledWindow.Unscored)];
        double Stays(ContextOptions options)
        {
            using var head = Fit(sparse, options with { Smoothing = 1 });
            return head.State["transitions"][0, 0].item<float>();
        }

        Assert.Equal(0.25, Stays(Recommended with { FillInLabels = false }), 1e-6);
        Assert.InRange(Stays(Recommended), 0.7, 1);
    }

    [Fact]
    public void A_class_without_labels_is_never_answered_and_a_saved_head_answers_the_same()
    {
        using var head = Fit([.. Night.Select(label => label == 3 ? LabelledWindow.Unscored : label)], Recommended);
        using var restored = ContextClassifier.FromState(head.State);
        var (features, windows) = (Features(Night, seed: 1), Select(Night).Windows);

        var probabilities = head.Probabilities(features, windows, 3000);

        Assert.Equal(0, probabilities.select(1, 3).max().item<float>());
        Reference.AssertClose(ones(Night.Length), probabilities.sum(dim: 1));
        Reference.AssertClose(probabilities, restored.Probabilities(features, windows, 3000), 0);
    }

    [Fact]
    public void Recordings_of_one_class_each_keep_their_offsets()
    {
        int[] first = Bouts(1, (0, 50)), second = Bouts(1, (1, 50));
        var train = new Selection([], [.. Select(first).Labelled, .. Select(second, recording: 1).Labelled], 3000);

        using var head =
            new ContextTraining(train, Recommended, [1, 1, 1, 1])
                .Fit(Features([.. first, .. second], seed: 0), TestContext.Current.CancellationToken);

        Assert.Null(RecordingAdaptation.FromState(head.State));
    }

    private static int[] Bouts(int cycles, params (int Label, int Length)[] bouts) =>
        [
            .. from cycle in Enumerable.Repeat(bouts, cycles)
               from bout in cycle
               from label in Enumerable.Repeat(bout.Label, bout.Length)
               select label,
        ];

    private static Tensor Features(int[] labels, int seed)
    {
        var random = new RandomSource(seed);
        double[] Row(int label) => [.. Enumerable.Range(0, 4).Select(axis => (axis == label ? 2 : 0) + random.Normal())];
        return Array.ConvertAll(labels, Row).ToTensor();
    }

    private static Selection Select(int[] labels, int recording = 0) =>
        new(
            [],
            [.. labels.Select((label, place) =>
                new LabelledWindow(new Window(Tiny.Store.Recordings[recording], 0, 30 * place), label))],
            3000);

    private static ContextClassifier Fit(int[] shown, ContextOptions options) =>
        new ContextTraining(Select(shown), options, [1, 1, 1, 1]).Fit(Features(Night, seed: 0), default);

    private static ConfusionMatrix Score(ContextOptions options, int[] labels, float[] offset = null)
    {
        using var head = Fit(Night, options);
        var features = Features(labels, seed: 1) + tensor(offset ?? new float[4]);
        var answers = head.Probabilities(features, Select(labels).Windows, 3000).argmax(1).@int();
        return new ConfusionMatrix(4, labels, answers.data<int>().ToArray());
    }
}
