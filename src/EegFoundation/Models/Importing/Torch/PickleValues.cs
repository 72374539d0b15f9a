namespace EegFoundation.Models.Importing.Torch;

/// <summary>A class or function that a pickle names. It stays a name.</summary>
internal sealed record PickledName(string Module, string Name);

/// <summary>Stands where a pickle would have built anything but a container or a tensor.</summary>
internal sealed class SkippedObject
{
    public static SkippedObject Instance { get; } = new();
}

/// <summary>A run of <paramref name="Count"/> values that the file keeps outside its pickle.</summary>
/// <param name="Kind">PyTorch's name for its type, such as <c>FloatStorage</c>.</param>
/// <param name="Key">Its name in the file.</param>
/// <param name="Count">Its length in values.</param>
internal sealed record StoredValues(string Kind, string Key, long Count);

/// <summary>A view of stored values. The offset and the strides count values.</summary>
internal sealed record StoredTensor(StoredValues Storage, long Offset, long[] Shape, long[] Strides);
