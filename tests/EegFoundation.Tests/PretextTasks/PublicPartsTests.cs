using System.Reflection;
using System.Reflection.Emit;
using EegFoundation.PretextTasks;

namespace EegFoundation.Tests.PretextTasks;

public sealed class PublicPartsTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Assembly Library = typeof(PretextTask).Assembly;

    // MAEEG also draws figures for the report, which a user's task cannot.
    [Fact]
    public void Built_in_tasks_call_only_what_a_user_can() =>
        Assert.Equal(
            ["MaeegTask"],
            Library.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(PretextTask)) && Calls(type).Any(call => IsHidden(call, type)))
                .Select(type => type.Name)
                .Order(StringComparer.Ordinal));

    // A task's own options may keep members for it alone, as a user's may.
    private static bool IsHidden(MethodBase call, Type task) =>
        call.DeclaringType is { Namespace: not null } owner
        && owner.Assembly == Library
        && owner != task
        && owner.DeclaringType != task
        && owner.Name != task.Name.Replace("Task", "Options")
        && !((owner.IsVisible || owner.IsNestedFamily) && (call.IsPublic || call.IsFamily || call.IsFamilyOrAssembly));

    private static IEnumerable<MethodBase> Calls(Type type)
    {
        var methods = type.GetMembers(Declared).OfType<MethodBase>();
        var tokens = methods.SelectMany(method => Tokens(method.GetMethodBody()?.GetILAsByteArray() ?? []));
        return tokens.Select(Resolve).Where(call => call is not null).Concat(type.GetNestedTypes(Declared).SelectMany(Calls));
    }

    // Members of the library itself are in the table of method definitions, number 6.
    private static IEnumerable<int> Tokens(byte[] code) =>
        Enumerable.Range(0, Math.Max(0, code.Length - 4))
            .Where(at => code[at + 4] == 6)
            .Where(at => code[at] == OpCodes.Call.Value || code[at] == OpCodes.Callvirt.Value || code[at] == OpCodes.Newobj.Value)
            .Select(at => BitConverter.ToInt32(code, at + 1));

    private static MethodBase Resolve(int token)
    {
        try
        {
            return Library.ManifestModule.ResolveMethod(token);
        }
        catch (ArgumentException)
        {
            return null; // an operand that looked like a call
        }
    }
}
