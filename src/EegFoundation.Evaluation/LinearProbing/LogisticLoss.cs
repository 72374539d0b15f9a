using EegFoundation.Evaluation.Frozen;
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

    private readonly FeatureRows features; // [n, width], standardised
    private readonly Tensor shares; // [n], summing to 1
    private readonly Tensor targets; // [classes, n]: a window's share in its class's row
    private readonly Tensor? inverseHessian; // [width + 1, width + 1]
    private readonly double penalty;

    public LogisticLoss(FeatureRows features, Tensor targets, double penalty)
    {
        (this.features, this.targets, this.penalty) = (features, targets, penalty);
        shares = targets.sum(dim: 0);
        if (features.Width <= MaxPreconditionedWidth)
        {
            var products = zeros([features.Width, features.Width], float64);
            features.ForEachBlock((_, block) => products.add_(block.t().mm(block).cpu().to(float64)));
            var covariance = products / features.Count;
            var (variances, axes) = linalg.eigh(covariance, 'L');
            var curvatures = (variances.clamp_min(1e-6) * TypicalCurvature) + penalty;
            inverseHessian = block_diag((axes / curvatures).mm(axes.t()), full([1, 1], 1 / TypicalCurvature, float64));
        }
    }

    public int ParameterCount => checked((int)(targets.shape[0] * (features.Width + 1)));

    public (Tensor Weight, Tensor Bias) Unpack(double[] parameters)
    {
        var matrix = Matrix(parameters);
        return (matrix.narrow(1, 0, features.Width), matrix.narrow(1, features.Width, 1));
    }

    public (double Value, double[] Gradient) Evaluate(double[] parameters)
    {
        using var scope = NewDisposeScope();
        var (weight, bias) = Unpack(parameters);
        var (weight32, bias32) = (weight.to(float32, targets.device), bias.to(float32, targets.device));
        var (weightGradient, biasGradient, crossEntropy) = (weight * penalty, zeros_like(bias), 0.0);
        features.ForEachBlock((first, block) =>
        {
            // Classes come first, so that the softmax runs along whole vectors of windows.
            var logProbabilities = weight32.mm(block.t()).add_(bias32).log_softmax(0); // [classes, rows]
            var wanted = targets.narrow(1, first, block.shape[0]);
            crossEntropy -= (logProbabilities * wanted).sum(dim: 0).cpu().sum(float64).ToDouble();
            var errors = logProbabilities.exp_().mul_(shares.narrow(0, first, block.shape[0])).sub_(wanted);
            weightGradient.add_(errors.mm(block).cpu());
            biasGradient.add_(errors.sum(1, keepdim: true).cpu());
        });
        var gradient = cat([weightGradient, biasGradient], 1);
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
