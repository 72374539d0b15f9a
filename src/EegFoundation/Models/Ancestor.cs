namespace EegFoundation.Models;

/// <summary>A model that another one's pretraining went on from.</summary>
/// <param name="Task">How it was trained, as in <see cref="ModelConfig.Task"/>.</param>
/// <param name="Checksum">Of its weights, which names it wherever its folder is moved.</param>
internal sealed record Ancestor(string? Task, string Checksum);
