namespace EegFoundation.Runtime;

/// <summary>A module whose weights the trainer puts back within their bounds after each update.</summary>
internal interface IConstrained
{
    void Constrain();
}
