using EegFoundation.Datasets;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Training;

/// <summary>What is checked before pretraining goes on from a model.</summary>
internal static class Continuation
{
    public static void Check(
        EegModel start,
        Store store,
        SubjectSplit split,
        PretrainingOptions options,
        string? folder,
        RunContext context)
    {
        if (Lineage.Contradictions("preprocessing", start.Preprocessing, store.Preprocessing) is { Count: > 0 } unlike)
        {
            throw new EegFoundationException(
                $"{store.Source}: was not preprocessed as the model's data was ({Join(unlike)}). Prepare it with the model's "
                    + "preprocessing.");
        }

        if (folder is not null
            && EegModel.Exists(folder)
            && EegModel.ReadConfig(folder).Parent?.Checksum != Lineage.Checksum(start))
        {
            throw new EegFoundationException(
                $"{folder}: holds a model that did not start from this one, and would be lost; use another folder.");
        }

        if (options.Encoder != new PretrainingOptions().Encoder
            && Lineage.Contradictions("encoder", start.Config.Encoder, options.Encoder) is { Count: > 0 } ignored)
        {
            context.Warn($"The model's own encoder is used: {Join(ignored)}.");
        }

        if (start.NoticeOwnTraining())
        {
            context.Warn("The model was trained outside Pretrainer, so the subjects that it saw are unknown.");
        }
        else if (!start.IsPretrained)
        {
            context.Warn("The model to start from was never pretrained, so this run starts from its initial weights.");
        }

        if (split.Test.Where(start.SeenIn(store).Contains).ToList() is { Count: > 0 } seen)
        {
            context.Warn(
                $"The model to start from has seen the test subjects {string.Join(", ", seen)}, so an evaluation on them needs "
                    + "evaluation.allow_overlap.");
        }
    }

    private static string Join(List<(string Key, string Text)> contradictions) =>
        string.Join("; ", contradictions.Select(contradiction => contradiction.Text));
}
