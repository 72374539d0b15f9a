namespace EegFoundation.Evaluation;

/// <summary>A way to get from windows and their labels to a classifier.</summary>
public enum EvaluationMethod
{
    /// <summary>Weighted nearest neighbours among frozen features.</summary>
    Knn,

    /// <summary>Logistic regression on frozen features.</summary>
    Linear,

    /// <summary>
    /// The pretrained encoder and a new head, trained together. <see cref="Supervised"/> runs with it, as its baseline.
    /// </summary>
    Finetune,

    /// <summary>The same network, trained on the labels from random weights.</summary>
    Supervised,
}
