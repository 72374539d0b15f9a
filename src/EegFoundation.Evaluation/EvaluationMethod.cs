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

    /// <summary>A linear layer on frozen features, trained by SGD with warm-up and cosine, as in the thesis.</summary>
    LinearSgd,

    /// <summary>A head over the frozen features of each window and its neighbours in time.</summary>
    Context,

    /// <summary>A linear layer on every frozen token, whose probabilities are averaged (Jäger 2023).</summary>
    PerToken,

    /// <summary>A linear layer for each channel's frozen features, whose probabilities are averaged.</summary>
    PerChannel,

    /// <summary>Your own, from <see cref="EvaluationOptions.Classifiers"/>; as the primary method, the first of them.</summary>
    Custom,
}
