using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Datasets;

public sealed class ManifestTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Data_sets_with_their_own_rates_montages_and_codes_are_drawn_by_weight()
    {
        Night("a", 128, 240, "C3-A2", "C4-A1");
        Night("b", 200, 60, "Fpz-Cz");
        folder.Write("four.txt", "4\n4");
        var store = Prepare(
            "path,subject,label_file,split,dataset,codes\na.edf,A,four.txt,train,one,rk\nb.edf,B,four.txt,test,two,aasm\nlost.edf,C,,,two,",
            new() { Weights = new Dictionary<string, double> { ["two"] = 3 } });

        Assert.Equal(
            [(int)SleepStage.N3, (int)SleepStage.REM],
            store.Recordings.Select(recording => Labelling.Scored(recording, store.Labels).First().Label));
        Assert.Equal(["B"], SubjectSplit.Create(store).Test);
        Assert.Contains("lost.edf: no such file", store.Summarize());
        var samples = UnlabelledSamples.TryCreate(store, store.Subjects, WindowRequest.One(30), null);
        Assert.InRange(
            Enumerable.Range(0, 2000).Count(number => samples.Draw(new RandomSource(0), number).Recording.Subject == "B"),
            1420,
            1580);
    }

    [Fact]
    public void One_class_map_serves_all_recordings_and_a_copy_is_left_out()
    {
        Night("a", 100, 60, "Cz");
        Night("b", 128, 60, "Cz");
        File.Copy(folder["a.edf"], folder["c.edf"]);
        var store = Prepare(
            "Path;Subject;Label\na.edf;A;normal\nb.edf;B;abnormal\nc.edf;C;normal",
            new() { Labels = new() { Kind = LabelKind.Recordings } });

        Assert.Equal(["abnormal", "normal"], store.Labels.Classes);
        Assert.Equal(
            [1, 1, 0, 0],
            store.Recordings.SelectMany(recording => Labelling.Scored(recording, store.Labels)).Select(window => window.Label));
        Assert.Contains("c: is a duplicate", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("path\na.edf", "columns path and subject")]
    [InlineData("path,subject\na.edf,", "line 2: the subject is empty")]
    [InlineData("path,subject,split\na.edf,A,later", "train, validation, test")]
    [InlineData("path,subject,split\na.edf,A,train\nb.edf,A,test", "two splits")]
    public void A_faulty_manifest_is_refused(string text, string cause) =>
        Assert.Contains(cause, Tiny.Refusal(() => Prepare(text, new())));

    private Store Prepare(string manifest, DataOptions options) =>
        Store.Prepare(
            folder.Write("manifest.csv", manifest),
            folder["store"],
            options,
            context: Tiny.Context with
            {
                Warn = warnings.Add,
            });

    private void Night(string name, int rateHz, int seconds, params string[] labels)
    {
        var random = new RandomSource(rateHz);
        EdfWriter.Write(
            folder[name + ".edf"],
            Recording.FromArrays(
                [
                    .. labels.Select(_ =>
                        Enumerable.Range(0, rateHz * seconds).Select(_ => (float)(20 * random.Normal())).ToArray()),
                ],
                rateHz,
                labels));
    }
}
