namespace EegFoundation.Evaluation.Context;

/// <summary>How classes follow one another in time.</summary>
/// <param name="Start">The chance of each class in the first window of a run.</param>
/// <param name="Transitions">For each class, the chance of each class in the next window.</param>
internal sealed record MarkovChain(double[] Start, double[][] Transitions)
{
    private const int FittingRounds = 50;

    /// <summary>
    /// The chain in which every window has the classes' <paramref name="prior"/>, and neighbours go together as the
    /// <paramref name="association"/> of their classes says. Iterative proportional fitting changes a table's margins and keeps
    /// its odds ratios.
    /// </summary>
    public static MarkovChain WithPrior(double[] prior, double[][] association)
    {
        var classes = Enumerable.Range(0, prior.Length).ToArray();
        var columnScales = (double[])prior.Clone();
        for (var round = 0; round < FittingRounds; round++)
        {
            var rowScales =
                Array.ConvertAll(classes, from => prior[from] / classes.Sum(to => association[from][to] * columnScales[to]));
            columnScales =
                Array.ConvertAll(classes, to => prior[to] / classes.Sum(from => association[from][to] * rowScales[from]));
        }

        double[] Row(double[] odds) => Distribution.Of(classes.Select(to => odds[to] * columnScales[to]));
        return new MarkovChain(prior, Array.ConvertAll(association, Row));
    }

    /// <summary>
    /// The forward-backward algorithm, started afresh in each run: from each window's likelihood of every class to its
    /// probabilities given the whole run. <paramref name="runs"/> gives each window's run: the rows of the windows that lie
    /// between the same two gaps.
    /// </summary>
    public double[][] Posteriors(double[][] likelihoods, Range[] runs)
    {
        var classes = Enumerable.Range(0, Start.Length).ToArray();
        var beliefs = new double[likelihoods.Length][];
        for (var row = 0; row < likelihoods.Length; row++)
        {
            var expected = row == runs[row].Start.Value
                ? Start
                : Array.ConvertAll(classes, to => classes.Sum(from => beliefs[row - 1][from] * Transitions[from][to]));
            beliefs[row] = Distribution.Of(classes.Select(label => expected[label] * likelihoods[row][label]));
        }

        double[] future = [];
        for (var row = likelihoods.Length - 1; row >= 0; row--)
        {
            double Onward(int from) => classes.Sum(to => Transitions[from][to] * likelihoods[row + 1][to] * future[to]);
            var isLast = row == runs[row].End.Value - 1;
            future = Distribution.Of(classes.Select(label => isLast ? 1 : Onward(label)));
            beliefs[row] = Distribution.Of(classes.Select(label => beliefs[row][label] * future[label]));
        }

        return beliefs;
    }
}
