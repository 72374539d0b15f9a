namespace EegFoundation.Runtime;

/// <summary>
/// The name by which configs and model folders refer to an encoder, a pretext task or an augmentation. Without it, a record
/// called <c>MyMethodOptions</c> is named <c>my-method</c>.
/// </summary>
/// <param name="name">The value of the <c>type</c> key.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ConfigNameAttribute(string name) : Attribute
{
    /// <summary>The value of the <c>type</c> key.</summary>
    public string Name { get; } = name;
}
