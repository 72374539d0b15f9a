using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>
/// Weighted mean cross-entropy plus penalty/2 · ‖weight‖², over parameters [classes, width + 1] with the bias last.
/// Its tensors belong to the dispose scope that it was made in.
/// </summary>
internal sealed class LogisticLoss
{
    // Beyond this width, decomposing the covariance costs more than the iterations that it saves.
    private const int MaxPreconditionedWidth = 2048;

    // A typical p(1 − p) near the optimum.
    private const double TypicalCurvature = 0.05;

    private readonly Tensor features; // [n, width], standardised
    private readonly Tensor shares; // [n], summing to 1
    private readonly Tensor targets; // [classes, n]: a window's share in its class's row
    private readonly Tensor? inverseHessian; // [width + 1, width + 1]
    private readonly double penalty;

    public LogisticLoss(Tensor features, Tensor targets, double penalty)
    {
        (this.features, this.targets, this.penalty) = (features, targets, penalty);
        shares = targets.sum(dim: 0);
        if (features.shape[1] <= MaxPreconditionedWidth)
        {
            var covariance = features.t().mm(features).cpu().to(float64) / features.shape[0];
            var (variances, axes) = linalg.eigh(covariance, 'L');
            var curvatures = (variances.clamp_min(1e-6) * TypicalCurvature) + penalty;
            inverseHessian = block_diag((axes / curvatures).mm(axes.t()), full([1, 1], 1 / TypicalCurvature, float64));
        }
    }

    public int ParameterCount => checked((int)(targets.shape[0] * (features.shape[1] + 1)));

    public (Tensor Weight, Tensor Bias) Unpack(double[] parameters)
    {
        var matrix = Matrix(parameters);
        return (matrix.narrow(1, 0, features.shape[1]), matrix.narrow(1, features.shape[1], 1));
    }

    public (double Value, double[] Gradient) Evaluate(double[] parameters)
    {
        using var scope = NewDisposeScope();
        var (weight, bias) = Unpack(parameters);

        // Classes come first, so that the softmax runs along whole vectors of windows.
        var logits = weight.to(float32, features.device).mm(features.t()).add_(bias.to(float32, features.device));
        var logProbabilities = logits.log_softmax(0); // [classes, n]
        var crossEntropy = -(logProbabilities * targets).sum(dim: 0).cpu().sum(float64).ToDouble();
        var errors = logProbabilities.exp_().mul_(shares).sub_(targets);
        var weightGradient = errors.mm(features).cpu() + (weight * penalty);
        var gradient = cat([weightGradient, errors.sum(1, keepdim: true).cpu().to(float64)], 1);
        return (crossEntropy + (penalty / 2 * weight.square().sum().ToDouble()), gradient.data<double>().ToArray());
    }

    /// <summary>Undoes the features' correlations, which in embeddings can cost hundreds of iterations.</summary>
    public double[] Precondition(double[] gradient)
    {
        using var scope = NewDisposeScope();
        return inverseHessian is null ? [.. gradient] : Matrix(gradient).mm(inverseHessian).data<double>().ToArray();
    }

    // The copy has libtorch's own alignment, on which the rounding of a matrix product depends.
    private Tensor Matrix(double[] parameters) => tensor(parameters).clone().view(targets.shape[0], -1);
}
