namespace EegFoundation.Runtime;

/// <summary>
/// Bad input or a failed run. The message names the file or setting and the cause, and is fit to show to a user.
/// </summary>
public sealed class EegFoundationException : Exception
{
    /// <summary>Creates the error from a message and, optionally, the failure behind it.</summary>
    public EegFoundationException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
