using static TorchSharp.torch;

namespace EegFoundation.Tests.Support;

internal static class LossReference
{
    /// <summary>
    /// Compares a loss and its gradients with a stored case of <c>inputs</c>, <c>loss</c> and <c>gradients</c>.
    /// </summary>
    public static void Check(Reference expected, Func<Tensor[], Tensor> loss)
    {
        using var scope = NewDisposeScope();
        var inputs = Enumerable
            .Range(0, expected["inputs"].Json.GetArrayLength())
            .Select(index => expected["inputs"][index].Tensor.detach().requires_grad_())
            .ToArray();
        var value = loss(inputs);
        value.backward();

        Assert.Equal(expected["loss"].Number, value.item<float>(), 1e-5);
        Assert.All(inputs, (input, index) =>
            Reference.AssertClose(expected["gradients"][index].Tensor, input.grad ?? zeros_like(input)));
    }
}
