using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Models;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Tests.Datasets;

public sealed class ChannelIntakeTests : IDisposable
{
    private static readonly string[] Three = ["C3", "C4", "Cz"];
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    private static EncoderOptions Joined => Tiny.Transformer with { ChannelPooling = ChannelPooling.Join };

    private RunContext Context => Tiny.Context with { Warn = warnings.Add };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_table_gives_types_references_bad_channels_and_missing_units()
    {
        folder.Write(
            "sub-1_channels.tsv",
            "name\ttype\tunits\treference\tstatus\nC3\tEEG\tµV\tA2\tgood\nC4\tEEG\tµV\tA1\tbad\nCz\tEOG\tµV\tn/a\tn/a\n");
        var signal = Prepare(Noise.Write(folder["sub-1_eeg.edf"], Three, unit: ""));

        Assert.Equal([("C3-M2", "uV")], signal.Channels.Select(channel => (channel.Label, channel.Unit)));
        Assert.Collection(
            signal.Warnings,
            warning => Assert.Contains("'C4-M1' is left out", warning),
            warning => Assert.Contains("of the type EOG: Cz", warning));
    }

    [Fact]
    public void A_unit_that_contradicts_the_header_is_named()
    {
        folder.Write("sub-1_channels.tsv", "name\ttype\tunits\nC3\tEEG\tmV\n");
        Assert.Contains("gives 'mV' for C3", Assert.Single(Prepare(Noise.Write(folder["sub-1_eeg.edf"], ["C3"])).Warnings));
    }

    [Fact]
    public void A_recording_that_its_headers_unit_spoils_is_refused_with_the_tables_unit()
    {
        folder.Write("sub-1_channels.tsv", "name\ttype\tunits\nC3\tEEG\tuV\n");
        var path = Noise.Write(folder["sub-1_eeg.edf"], ["C3"], unit: "V");
        Assert.Contains("gives 'uV' for C3", Tiny.Refusal(() => Prepare(path)));
    }

    [Fact]
    public void Intracranial_contacts_are_read_only_by_name()
    {
        var path = Noise.Write(folder["sub-1_ieeg.edf"], Three);
        Assert.Contains("IEEG", Tiny.Refusal(() => Prepare(path)));
        Assert.Single(Prepare(path, "C3").Channels);
    }

    [Fact]
    public void A_spare_input_is_left_out_by_name() =>
        Assert.Contains("EEG 30-LE", Assert.Single(Prepare(Noise.Write(folder["a.edf"], ["EEG C3-LE", "EEG 30-LE"])).Warnings));

    [Fact]
    public void A_channel_that_is_dead_in_one_recording_stays_in_the_montage()
    {
        var dead = Noise.Write(folder["data/s1.edf"], Three, 1, dead: "C4");
        Noise.Write(folder["data/s2.edf"], Three, 2);
        Noise.Write(folder["data/s3.edf"], Three, 3);
        var store = Store.Prepare(folder["data"], folder["store"], context: Tiny.Context);
        var split = SubjectSplit.Create(store, new SplitOptions { TestSubjects = ["s3"] });

        using var model = Pretrainer.Pretrain(store, split, Tiny.Recipe(1) with { Encoder = Joined }, context: Context);
        var result = Evaluator.Evaluate(model, store, split, new() { Methods = [EvaluationMethod.Knn] }, context: Tiny.Context);

        Assert.Equal(Three, model.Encoder.Input.Montage);
        Assert.Contains(warnings, warning => warning.Contains("C4 in s1"));
        Assert.Equal(4, result.Rows[0].Confusion.Total);
        Assert.Equal(4, model.Embed(dead, context: Context).Vectors.Count);
        Assert.Contains(warnings, warning => warning.Contains("zeros in place of C4"));
    }

    [Fact]
    public void A_montage_of_bare_labels_serves_files_that_state_a_reference()
    {
        folder.Write("data/sub-1_channels.tsv", "name\ttype\treference\nC3\tEEG\tFCz\nC4\tEEG\tFCz\nCz\tEEG\tFCz\n");
        var (stated, bare) = (Noise.Write(folder["data/sub-1_eeg.edf"], Three), Noise.Write(folder["bare.edf"], Three));
        Noise.Write(folder["data/sub-2_eeg.edf"], Three, 2);
        var store = Store.Prepare(folder["data"], folder["store"], context: Tiny.Context);
        using var model = EegModel.Create(store, Joined, context: Context);

        Assert.Equal(Three, model.Encoder.Input.Montage);
        Assert.Contains("same reference", Assert.Single(warnings));
        Assert.Equal(model.Embed(bare, context: Context).Vectors, model.Embed(stated, context: Context).Vectors);
    }

    private static PreparedSignal Prepare(string path, params string[] channels)
    {
        using var recording = Recording.Open(path);
        return RecordingIntake.Prepare(recording, new() { Channels = channels }, new() { NotchesHz = [] }, Tiny.Context);
    }
}
