using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>How windows are read, and the function from a batch of their signals to their features.</summary>
internal sealed record FeatureExtractor(WindowFeatures Reader, Func<Tensor, Tensor> Features);
