using EegFoundation.Augmentations;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Augmentations;

public sealed class AugmentationContractTests
{
    public static TheoryData<string> Names => [.. Catalog.Names<Augmentation>()];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_augmentation_keeps_its_input_and_gives_the_same_view_on_any_device(string name)
    {
        using var scope = NewDisposeScope();
        var type = Registry.All(typeof(Augmentation)).Single(type => Registry.NameOf(type) == name);
        var augmentation = type == typeof(OneOf)
            ? new OneOf { Choices = [new DcShift(), new Rotate()] }
            : (Augmentation)Activator.CreateInstance(type);
        new RandomSource(0).SeedTorch();
        var (signals, device) = (randn(16, 2, 3000) * 20, Devices.Resolve(Tiny.OnTestDevice));
        var input = signals.clone().to(device);

        var view = augmentation.Apply(Batches.Of(input, "C3", "C4"));

        Assert.Equal(device.type, view.device_type);
        Assert.Equal(signals.shape, view.shape);
        Reference.AssertClose(signals, input.cpu(), 0);
        Reference.AssertClose(augmentation.Apply(Batches.Of(signals, "C3", "C4")), view.cpu(), 1e-2);
    }
}
