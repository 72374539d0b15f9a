using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Recordings;

public sealed class ChannelSelectorTests
{
    private static readonly string[] Eeg =
        ["EEG Fpz-Cz", "C3-A2", "Fc5.", "T10.", "EEG", "EEG(sec)", "C4M1", "EEG FP1-REF", "Iz.."];

    private static readonly string[] Others =
        ["EOG horizontal", "EMG", "ECG", "Resp", "Marker", "A1", "EEG A2-Ref", "M1-M2", "EEG EKG1-REF", "E1-M2", "SpO2"];

    [Fact]
    public void By_default_only_EEG_is_selected() =>
        Assert.Equal(Enumerable.Range(0, Eeg.Length), ChannelSelector.Select(With([.. Eeg, .. Others]), []));

    [Fact]
    public void Named_channels_come_in_the_order_asked() =>
        Assert.Equal([10, 2, 0], ChannelSelector.Select(With([.. Eeg, .. Others]), ["emg", "FC5", "fpz-cz"]));

    [Theory]
    [InlineData("data.channels")]
    [InlineData("'Oz'", "Oz")]
    public void A_failure_lists_the_channels_present(string cause, params string[] wanted)
    {
        var message = Assert.Throws<EegFoundationException>(() => ChannelSelector.Select(With(Others), wanted)).Message;
        Assert.Contains(cause, message);
        Assert.Contains("'EOG horizontal'", message);
    }

    [Theory]
    [InlineData("EEG Fpz-Cz", "Fpz-Cz")]
    [InlineData("Fc5.", "FC5")]
    [InlineData("FP1-F7", "Fp1-F7")]
    [InlineData(" EOG left ", "EOG left")]
    public void Electrodes_get_their_usual_spelling(string label, string name) =>
        Assert.Equal(name, ChannelName.Canonical(label));

    private static Recording With(string[] labels) => Recording.FromArrays([.. labels.Select(_ => new float[1])], 1, labels);
}
