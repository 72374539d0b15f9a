using EegFoundation.Encoders;
using EegFoundation.Encoders.Published;
using EegFoundation.PretextTasks.Losses;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class MaskedPatchTests : IDisposable
{
    private readonly IDisposable scope = NewDisposeScope();

    public void Dispose() => scope.Dispose();

    [Fact]
    public void The_loss_is_the_error_at_masked_patches_over_that_of_zeros()
    {
        var targets = tensor(new float[] { 1, 2, 9, 9, 9, 9, 3, -4 }).reshape(2, 2, 2);
        var predicted = tensor(new float[] { 0, 4, 5, 5, 5, 5, 3, -3 }).reshape(2, 2, 2);
        var masked = tensor(new[] { true, false, false, true }).reshape(2, 2);
        double Loss(Tensor values) => MaskedPatchLoss.Compute(MaskedPatchLoss.Sums(values, targets, masked)).ToDouble();

        Assert.Equal((1.0 + 4 + 0 + 1) / (1 + 4 + 9 + 16), Loss(predicted), 1e-6);
        Assert.Equal(1, Loss(zeros_like(targets)), 1e-6);
    }

    [Fact]
    public void Spectra_are_standardised_over_the_window()
    {
        // A constant has the amplitudes 4, 0, 0 and a cosine 0, 2, 0. Their mean is 1, and their variance 14 / 6.
        var patches = tensor(new float[] { 1, 1, 1, 1, 1, 0, -1, 0 }).reshape(1, 2, 4);
        var expected = tensor(new float[] { 3, -1, -1, -1, 1, -1 }).reshape(1, 2, 3) / Math.Sqrt(14.0 / 6);

        Reference.AssertClose(cat([expected, expected]), MaskedPatchLoss.StandardSpectra(cat([patches, 5 * patches])));
    }

    [Fact]
    public void A_mask_hides_the_patches_of_its_tokens_and_no_others()
    {
        using var encoder = (PatchEncoder)Catalog.Encoder("cbramod").Build(new SignalShape(100, 200, ["C3", "C4"]));
        var expected = ones(1, 2, 200);
        expected[0, 1].narrow(0, 0, 100).zero_();

        var hidden = encoder.Hide(ones(1, 2, 200), tensor(new[] { false, false, true, false }).unsqueeze(0));

        Reference.AssertClose(expected, hidden, 0);
    }
}
