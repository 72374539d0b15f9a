using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Datasets;

public sealed class SubjectSplitTests
{
    [Fact]
    public void Drawn_parts_never_overlap_and_follow_the_seed()
    {
        var options = new SplitOptions { ValidationShare = 0.25 };
        var splits = Enumerable.Range(0, 30).Select(seed => SubjectSplit.Create(Tiny.Store, options, seed)).ToList();

        Assert.All(splits, split =>
        {
            Assert.Equal((2, 1, 1), (split.Train.Count, split.Validation.Count, split.Test.Count));
            Assert.Equal(Tiny.Store.Subjects, split.Train.Concat(split.Validation).Concat(split.Test).Order());
            Assert.Equal(split.Train, split.Pretrain);
        });
        Assert.Equal(4, splits.Select(split => split.Test[0]).Distinct().Count());
        Assert.Equal(splits[7].Test, SubjectSplit.Create(Tiny.Store, options, 7).Test);
    }

    [Fact]
    public void Naming_the_training_subjects_limits_labels_but_not_pretraining()
    {
        var split = SubjectSplit.Create(Tiny.Store, new SplitOptions { TrainSubjects = ["sim001"], TestSubjects = ["sim002"] });
        var samples = UnlabelledSamples.TryCreate(
            Tiny.Store,
            split.Pretrain,
            WindowRequest.One(30) with
            {
                ChannelsPerSample = 2,
            },
            null);
        var drawn = Enumerable.Range(0, 200).Select(number => samples.Draw(new RandomSource(0), number)).ToList();

        Assert.Equal(["sim001"], split.Train);
        Assert.Equal(["sim001", "sim003", "sim004"], drawn.Select(sample => sample.Recording.Subject).Distinct().Order());
        Assert.All(drawn, sample => Assert.Equal([0, 1], sample.Channels.Order()));
    }

    [Fact]
    public void A_subject_in_two_parts_is_refused() =>
        Assert.Contains(
            "'sim002'",
            Tiny.Refusal(() =>
                SubjectSplit.Create(
                    Tiny.Store,
                    new SplitOptions { TrainSubjects = ["sim001", "sim002"], TestSubjects = ["sim002"] })));
}
