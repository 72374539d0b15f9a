using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class ChannelSelectorTests
{
    private static readonly string[] Eeg =
    [
        "EEG Fpz-Cz",
        "C3-A2",
        "Fc5.",
        "T10.",
        "EEG",
        "EEG(sec)",
        "C4M1",
        "EEG FP1-REF",
        "Iz..",
    ];
    private static readonly string[] Others =
    [
        "EOG horizontal",
        "EMG",
        "ECG",
        "Resp",
        "Marker",
        "A1",
        "EEG A2-Ref",
        "M1-M2",
        "EEG EKG1-REF",
        "E1-M2",
        "SpO2",
    ];

    [Fact]
    public void By_default_only_EEG_is_selected() =>
        Assert.Equal(
            Enumerable.Range(0, Eeg.Length),
            ChannelSelector.Select(With([.. Eeg, .. Others]), [], Assert.Fail).Select(pick => pick.Plus.Value));

    // Channel n holds 10^n, so the value tells which were used.
    [Theory]
    [InlineData("c3:m2", "C3-M2", 10, "C3-M1", "EEG C3-A2")]
    [InlineData("emg", "EMG", 10, "Cz", "EMG")]
    [InlineData("T7", "T7", 10, "T7-P7", "EEG T3-REF")]
    [InlineData("C3", "C3", 1, "C3..", "C3-M2")]
    [InlineData("C3", "C3-M2", 10, "C3-P3", "C3-A2")]
    [InlineData("C3-M2", "C3-M2", 1 - 100, "EEG C3-REF", "EEG A1-REF", "EEG A2-REF")]
    [InlineData("Fpz-Cz", "Fpz-Cz", 100 - 10, "Cz-M1", "Cz-M2", "Fpz-M2")]
    [InlineData("Fpz-Cz", "Fpz-Cz", -1, "Cz-Fpz")]
    [InlineData("E1-M2", "E1-M2", 1 - 10, "E1", "M2")]
    [InlineData("Cz#2", "Cz#2", 10, "Cz", "Cz")]
    public void A_channel_is_found_or_derived_under_any_spelling(string wanted, string label, float value, params string[] labels)
    {
        var source = With(labels);
        var picked = PickedChannels.View(source, ChannelSelector.Select(source, [wanted], Assert.Fail), _ => null);
        Assert.Equal((label, value), (picked.Channels.Single().Label, picked.Read(0).Single()));
    }

    [Theory]
    [InlineData("no channel 'C3-M2'", "C3-M2", "C3-M1", "C3-REF")]
    [InlineData("no channel 'C3-M2'", "C3-M2", "C3-AVG", "M2")]
    [InlineData("no channel 'C3-M2'", "C3-M2", "C3", "A1", "A2", "A3")]
    [InlineData("name the reference", "C3", "C3-M1", "C3-M2")]
    [InlineData("'Cz#2'", "Cz", "Cz", "Cz")]
    public void Another_reference_is_never_passed_off(string cause, string wanted, params string[] labels)
    {
        var message = Tiny.Refusal(() => ChannelSelector.Select(With(labels), [wanted], Assert.Fail));
        Assert.Contains(cause, message);
        Assert.Contains($"'{labels[0]}'", message);
    }

    [Fact]
    public void A_derivation_converts_each_electrode_by_its_own_unit()
    {
        var source = With("C3", "M2");
        var picked = PickedChannels.View(source, ChannelSelector.Select(source, ["C3-M2"], Assert.Fail), channel =>
            channel.Label == "M2" ? "mV" : null);
        Assert.Equal(1 - 10_000, picked.Read(0).Single());
    }

    [Fact]
    public void Of_equal_labels_copies_are_dropped_and_others_numbered()
    {
        var warnings = new List<string>();
        var picks = ChannelSelector.Select(
            Recording.FromArrays(
                [
                    [1],
                    [1],
                    [2],
                ],
                1,
                ["T8-P8", "T4-T6", "T8-P8"]),
            [],
            warnings.Add);
        Assert.Equal([new("T8-P8", 0), new ChannelPick("T8-P8#2", 2)], picks);
        Assert.Single(warnings);
    }

    private static Recording With(params string[] labels) =>
        Recording.FromArrays([.. labels.Select((_, index) => new[] { MathF.Pow(10, index) })], 1, labels);
}
