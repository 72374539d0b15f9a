namespace EegFoundation.Datasets;

/// <summary>A subject's part, as a manifest gives it. The labels of a <see cref="Pretrain"/> subject are not used.</summary>
internal enum SplitPart
{
    Pretrain,
    Train,
    Validation,
    Test,
}
