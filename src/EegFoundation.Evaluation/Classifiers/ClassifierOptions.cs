using EegFoundation.Evaluation.Frozen;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Classifiers;

/// <summary>
/// A classifier of your own on frozen features. Its properties are its config keys, and a record called
/// <c>NearestMeanOptions</c> has the type <c>nearest-mean</c>. The library disposes every tensor that its methods get or make.
/// </summary>
public abstract record ClassifierOptions
{
    /// <summary>What it gets of each window; by default one pooled vector.</summary>
    public virtual FeatureKind FeatureKind => FeatureKind.Pooled;

    /// <summary>Whether it can learn classes; by default it can.</summary>
    public virtual bool TakesClasses => true;

    /// <summary>Whether it can learn numeric labels; by default it cannot.</summary>
    public virtual bool TakesNumbers => false;

    internal string Name => Registry.NameOf(GetType());

    /// <summary>Learns from labels, and gives all that it learned as named tensors, which are saved with the model.</summary>
    public abstract IReadOnlyDictionary<string, Tensor> Fit(TrainingSet training);

    /// <summary>Gives probabilities <c>[windows, classes]</c>, or standardised numbers <c>[windows]</c>.</summary>
    /// <param name="state">What <see cref="Fit"/> gave, on the features' device. It must not be changed.</param>
    /// <param name="windows">The windows of whole recordings.</param>
    public abstract Tensor Predict(IReadOnlyDictionary<string, Tensor> state, FeatureSet windows);

    /// <summary>Settings to choose among on held-out labels, from the most to the least regularised; none by default.</summary>
    public virtual IEnumerable<ClassifierOptions> Candidates() => [];

    // Otherwise predict would run another classifier than the one that was tested, and candidates would count as one.
    internal void CheckSettings()
    {
        if (Candidates().Prepend(this).Select(OwnSettings.Loss).FirstOrDefault(loss => loss is not null) is { } loss)
        {
            throw new EegFoundationException($"The classifier '{Name}': {loss}");
        }
    }
}
