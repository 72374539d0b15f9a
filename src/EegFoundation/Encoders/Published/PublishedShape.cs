namespace EegFoundation.Encoders.Published;

internal sealed record PublishedShape(int Layers, int Width, int Heads, int FeedForward);
