using EegFoundation.Datasets;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class EegChannelsTests
{
    [Theory]
    [InlineData( // TUH
        "EEG FP1-REF,EEG T3-LE,EEG T1-REF,EEG C3P-REF",
        "EEG A1-REF,EEG 30-LE,EEG LUC-REF,EEG RLC-REF,EEG PG1-LE,EEG EKG1-REF,PHOTIC-REF,IBI,BURSTS,SUPPR,DC1-DC")]
    [InlineData("EEG C3-CLE,EEG Fz-LER", "EEG A2-CLE,EOG Left Horiz,EMG Chin1,ECG I,Resp Nasal")] // MASS
    [InlineData("EEG(sec),EEG,EEG 2,EEG3,C4_M1", "EEG1_Off,EOG(L),SaO2,H.R.,E1-M2,LOC,L Chin,M1,OX stat")] // NSRR
    [InlineData("EEG Fp1-Ref,EEG Cz-Ref", "POL E,POL X1,POL $A1,POL DC01,POL PG1,EEG Mark1,EEG X2-Ref")] // Nihon Kohden
    [InlineData("C3,FPZ,T5", "Event,X1,DC3,OSAT,PR,Pleth,TRIG,ECGL,CHIN1,LEOG")] // Natus
    [InlineData("EEG 001,EEG 002,EEG 060", "MEG 0113,STI 014,EOG 061,MISC001")] // Neuromag
    [InlineData("AFp3h,FFC5h,FCC1h,TTP7h,CPPz,PPO10h,POO9h,OI1h,I1,Nz,CB1,PO11", "HEO,VEO,GSR1,EXG1,Status")] // 10-05
    [InlineData("FP1-F7,FT9-FT10,T8-P8-0,C3-CS2", "-,VNS,LOC-ROC,ECG1-ECG2,SX1-SX2")] // CHB-MIT and CAP
    [InlineData("AF3,T7", "COUNTER,CQ_AF3,GYROX,MARKER")] // Emotiv
    [InlineData("EEG.AF3,EEG.T7", "EEG.Counter,EEG.Interpolated,EEG.RawCq,EEG.Battery")] // EmotivPRO
    public void Scalp_EEG_is_told_from_the_other_inputs(string eeg, string others) =>
        Assert.Equal(eeg.Split(','), Taken([.. eeg.Split(','), .. others.Split(',')]));

    [Theory]
    [InlineData("ABCD", 32)]
    [InlineData("ABCDEFGH", 32)]
    [InlineData("E", 128)]
    public void A_numbered_cap_is_taken_whole(string banks, int size)
    {
        string[] cap = [.. banks.SelectMany(bank => Enumerable.Range(1, size).Select(number => $"{bank}{number}"))];
        Assert.Equal(cap, Taken([.. cap, "EXG1", "Erg1", "Status"]));
    }

    [Theory]
    [InlineData("C3-M2", "E1-M2,ECG,THOR,Position")]
    [InlineData("Fp1,Cz", "EXG1,EXG2,Erg1")]
    [InlineData("Cz,ELA,ERB", "")]
    [InlineData("Cz,1,2,3,4,5,6,7,8,9", "VEOG")]
    public void A_type_that_every_input_was_given_counts_for_nothing(string eeg, string others)
    {
        var labels = $"{eeg},{others}".Split(',', StringSplitOptions.RemoveEmptyEntries);
        var doubts = EegChannels.Doubts([.. labels.Select(label => new Channel(label, 256, "uV", 1) { StatedType = "EEG" })]);
        Assert.Equal(eeg.Split(','), labels.Where((_, index) => doubts[index] is null));
    }

    [Theory]
    [InlineData("EEG Cz-Ref,POL FT9,POL E", "POL FT9.")]
    [InlineData("C4-M1,C3-(M1+M2)/2,THOR", "C3-(M1+M2)/2.")]
    [InlineData("Cz,1,2,3,4,5,6,7,8,9", "1, 2, 3, 4, 5, 6, 7, 8, 9.")]
    public void What_may_be_an_electrode_is_not_left_out_in_silence(string labels, string named)
    {
        using var recording = Recording.FromArrays([.. labels.Split(',').Select(_ => new float[1])], 100, labels.Split(','));
        var warnings = new List<string>();
        Assert.Single(new ChannelPlan(recording, new(), keepsBad: true, warnings.Add).Picks);
        Assert.Contains($"may be electrodes: {named}", Assert.Single(warnings));
    }

    [Fact]
    public void A_site_at_a_slow_rate_or_in_another_quantity_is_no_EEG() =>
        Assert.Equal(
            [true, false, false],
            EegChannels.Doubts([new("C3", 256, "uV", 1), new("C4", 1, "uV", 1), new("Cz", 256, "kOhm", 1)])
                .Select(doubt => doubt is null));

    [Theory]
    [InlineData("EEG C3-LER", "C3-LE")]
    [InlineData("EEG C3-CLE", "C3-LE")]
    [InlineData("EEG FFC5H-REF", "FFC5h")]
    [InlineData("EEG.AF3", "AF3")]
    public void A_name_that_release_0_1_kept_as_written_still_finds_its_channel(string former, string name)
    {
        var recording = Recording.FromArrays([[1]], 100, [former]);
        Assert.Equal(name, ChannelSelector.Select(recording, [former], Assert.Fail).Single().Label);
        Assert.True(ChannelName.AreSame(former, name));
    }

    private static string[] Taken(string[] labels)
    {
        var recording = Recording.FromArrays([.. labels.Select((_, index) => new float[] { index })], 100, labels);
        return [.. ChannelSelector.Select(recording, [], _ => { }).Select(pick => labels[pick.Plus.Value])];
    }
}
