using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Models;
using EegFoundation.Tests.Datasets.Discovery;

namespace EegFoundation.Tests.Datasets;

public sealed class FormerNamesTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("chb21", "chb01", "chb01_01.edf", "chb02_01.edf")]
    [InlineData("psg", "anna ben", "anna/psg.edf", "ben/psg.edf", "n.edf")]
    [InlineData("PN00-1", "PN00", "PN00-2.edf", "PN01-1.edf")]
    public void A_subject_is_found_by_the_name_that_an_old_model_knows(string known, string subjects, params string[] files) =>
        Assert.Equal(subjects, string.Join(' ', Names(files).SubjectsAmong([known])));

    [Fact]
    public void The_leak_guard_knows_a_person_whom_a_model_saw_under_the_former_name()
    {
        var store = Prepare("chb01_01.edf", "chb02_01.edf");
        using var fresh = EegModel.Create(store, Tiny.Transformer, context: Tiny.Context);
        using var old = new EegModel(fresh.Config with { PretrainedOn = ["chb21"] }, fresh.Encoder);

        Assert.Equal(["chb01"], store.Subjects.Intersect(old.SeenIn(store)));
    }

    [Fact]
    public void An_old_split_keeps_working_and_never_tests_on_a_person_whom_it_trains_on()
    {
        var (names, warnings) = (Names("chb01_01.edf", "chb21_01.edf", "chb02_01.edf"), new List<string>());

        var renamed = names.Translate(new() { TrainSubjects = ["chb02"], TestSubjects = ["chb21"] }, Assert.Fail);
        var merged = names.Translate(new() { TrainSubjects = ["chb01"], TestSubjects = ["chb21", "chb02"] }, warnings.Add);

        Assert.Equal(["chb01"], renamed.TestSubjects);
        Assert.Equal(["chb01"], merged.TrainSubjects);
        Assert.Equal(["chb02"], merged.TestSubjects);
        Assert.Contains("chb21 and chb01 are one person", Assert.Single(warnings));
    }

    private FormerNames Names(params string[] files) => new(Prepare(files));

    private Store Prepare(params string[] files)
    {
        Layout.Write(folder, [.. files.Select(name => $"data/{name}")]);
        return Store.Prepare(folder["data"], folder["store"], context: Tiny.Context);
    }
}
