using EegFoundation.Encoders;
using EegFoundation.Models;
using EegFoundation.Recordings;
using EegFoundation.Training;

namespace EegFoundation.Tests.Models;

public sealed class EegModelTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static string Night => Path.Combine(Tiny.Data, "sim004-PSG.edf");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_saved_model_loads_whole()
    {
        using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, Tiny.Recipe(), folder.Path, Tiny.Context);
        using var loaded = EegModel.Load(folder.Path, Tiny.Context);

        Assert.Equal(["sim001", "sim002", "sim003"], loaded.PretrainedOn);
        Assert.Equal(model.Embed(Night, context: Tiny.Context).Vectors, loaded.Embed(Night, context: Tiny.Context).Vectors);
    }

    [Fact]
    public void A_model_with_a_montage_matches_channels_by_name_and_refuses_a_file_without_them()
    {
        using var model = EegModel.Create(
            Tiny.Store,
            Tiny.Transformer with
            {
                ChannelPooling = ChannelPooling.Join,
            },
            context: Tiny.Context);
        using var night = Recording.Open(Night);
        float[] Embed(params int[] channels)
        {
            using var arrays = Recording.FromArrays(
                [.. channels.Select(night.Read)],
                128,
                [.. channels.Select(index => night.Channels[index].Label)]);
            return model.Embed(arrays, context: Tiny.Context).Vectors[0];
        }

        Assert.Equal(Embed(0, 1), Embed(1, 0));
        Assert.Contains("C4-M1", Tiny.Refusal(() => Embed(0)));
    }

    [Fact]
    public void Weights_of_another_shape_are_refused()
    {
        using var narrow = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        using var wide = EegModel.Create(Tiny.Store, Tiny.Transformer with { Width = 32 }, context: Tiny.Context);
        narrow.Save(folder["narrow"]);
        wide.Save(folder["wide"]);
        File.Copy(folder["wide/model.safetensors"], folder["narrow/model.safetensors"], overwrite: true);

        Assert.Contains("does not fit", Tiny.Refusal(() => EegModel.Load(folder["narrow"])));
    }
}
