namespace EegFoundation.Evaluation.Metrics;

/// <summary>The scores of predicted numbers. The errors are in the labels' unit.</summary>
/// <param name="Count">The number of test cases.</param>
/// <param name="Mae">The mean absolute error.</param>
/// <param name="Rmse">The root of the mean squared error.</param>
/// <param name="R2">One less the squared error over the variance of the test labels; null if those are all the same.</param>
public sealed record RegressionScores(long Count, double Mae, double Rmse, double? R2);
