namespace EegFoundation.Training.Optimizers;

/// <summary>An update rule.</summary>
public enum OptimizerKind
{
    /// <summary>Adam with weight decay applied apart from the gradient.</summary>
    Adamw,

    /// <summary>Adam with weight decay added to the gradient.</summary>
    Adam,

    /// <summary><see cref="Adam"/> with the largest second moment so far.</summary>
    Amsgrad,

    /// <summary>Gradient descent with the momentum <c>beta1</c>, and weight decay added to the gradient.</summary>
    Sgd,

    /// <summary>LAMB (You et al. 2020): Adam's direction, scaled for each tensor by the size of its weights.</summary>
    Lamb,
}
