using System.Numerics.Tensors;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>Limited-memory BFGS (Liu and Nocedal 1989) for convex functions, where backtracking is line search enough.</summary>
internal static class Lbfgs
{
    private const int Memory = 20;
    private const int MaxHalvings = 30;
    private const double SufficientDecrease = 1e-4;

    // A smaller gain, as a share of the value, is lost in the rounding of a float32 objective.
    private const double Tolerance = 1e-8;

    /// <summary>Finds the minimum; <paramref name="precondition"/> multiplies by an estimate of the inverse Hessian.</summary>
    public static double[] Minimize(
        Func<double[], (double Value, double[] Gradient)> objective,
        Func<double[], double[]> precondition,
        double[] point,
        int maxIterations,
        CancellationToken cancellation)
    {
        var history = new List<Update>();
        var (value, gradient) = objective(point);
        for (var iteration = 0; iteration < maxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var ascent = InverseHessianTimes(gradient, history, precondition);
            var slope = Dot(gradient, ascent);
            if (slope <= Tolerance * value || Backtrack(objective, point, value, ascent, slope) is not { } next)
            {
                break;
            }

            var update = new Update(Add(next.Point, -1, point), Add(next.Gradient, -1, gradient));
            if (update.Curvature > 0)
            {
                history = [.. history.TakeLast(Memory - 1), update];
            }

            (point, value, gradient) = next;
        }

        return point;
    }

    private static (double[] Point, double Value, double[] Gradient)? Backtrack(
        Func<double[], (double Value, double[] Gradient)> objective, double[] point, double value, double[] ascent, double slope)
    {
        for (var halvings = 0; halvings < MaxHalvings; halvings++)
        {
            var step = Math.ScaleB(1, -halvings);
            var trial = Add(point, -step, ascent);
            var (trialValue, gradient) = objective(trial);
            if (trialValue < value - (SufficientDecrease * step * slope))
            {
                return (trial, trialValue, gradient);
            }

            if (step * slope <= Tolerance * value)
            {
                break;
            }
        }

        return null;
    }

    private static double[] InverseHessianTimes(double[] vector, List<Update> history, Func<double[], double[]> precondition)
    {
        var shares = new double[history.Count];
        for (var i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(history[i].Step, vector) / history[i].Curvature;
            vector = Add(vector, -shares[i], history[i].GradientChange);
        }

        vector = precondition(vector);
        if (history is [.., var last])
        {
            var scale = last.Curvature / Dot(last.GradientChange, precondition(last.GradientChange));
            TensorPrimitives.Multiply(vector, scale, vector);
        }

        foreach (var (update, share) in history.Zip(shares))
        {
            vector = Add(vector, share - (Dot(update.GradientChange, vector) / update.Curvature), update.Step);
        }

        return vector;
    }

    // Summed in order: a vectorised sum may round differently with the arrays' alignment, and so from run to run.
    private static double Dot(double[] left, double[] right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    private static double[] Add(double[] origin, double factor, double[] direction)
    {
        var sum = new double[origin.Length];
        TensorPrimitives.MultiplyAdd(direction, factor, origin, sum);
        return sum;
    }

    private sealed record Update(double[] Step, double[] GradientChange)
    {
        public double Curvature { get; } = Dot(Step, GradientChange);
    }
}
