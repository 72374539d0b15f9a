namespace EegFoundation.Evaluation;

/// <summary>What a classifier is built on.</summary>
public enum FeatureSource
{
    /// <summary>The pretrained encoder.</summary>
    Pretrained,

    /// <summary>The same encoder with its initial weights.</summary>
    Untrained,

    /// <summary>Log absolute and relative power in five bands.</summary>
    Bandpower,

    /// <summary>The same encoder, trained on the labels alone.</summary>
    Scratch,

    /// <summary>The slow time course of <see cref="EvaluationOptions.EyeChannels"/>.</summary>
    Eyes,

    /// <summary>No features: the mean of the training labels, where those are numbers.</summary>
    TrainingMean,
}
