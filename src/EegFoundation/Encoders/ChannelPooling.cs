namespace EegFoundation.Encoders;

/// <summary>How the embeddings of a window's channels become one, for an encoder that takes one channel at a time.</summary>
public enum ChannelPooling
{
    /// <summary>Their mean. It works with any montage.</summary>
    Average,

    /// <summary>Side by side. It keeps where on the head something happens, and ties the model to its montage.</summary>
    Join,
}
