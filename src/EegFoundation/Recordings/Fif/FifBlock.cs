namespace EegFoundation.Recordings.Fif;

/// <summary>One item of a FIF file, whose <paramref name="Size"/> bytes of data start at <paramref name="Offset"/>.</summary>
internal readonly record struct FifTag(TagKind Kind, TagType Type, int Size, long Offset);

/// <summary>A group of tags, without those of the blocks inside it.</summary>
internal sealed class FifBlock(BlockKind kind, FifBlock? parent)
{
    public BlockKind Kind => kind;

    public FifBlock? Parent => parent;

    public List<FifTag> Tags { get; } = [];

    public FifTag? Find(TagKind wanted)
    {
        var index = Tags.FindIndex(tag => tag.Kind == wanted);
        return index < 0 ? null : Tags[index];
    }
}
