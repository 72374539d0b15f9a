using System.Reflection;
using System.Reflection.Emit;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;

namespace EegFoundation.Tests;

/// <summary>The tests see the library's internals, so only the compiled calls can show that a user could write a task.</summary>
public sealed class PublicPartsTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value);

    [Fact]
    public void The_built_in_tasks_train_through_public_members_of_their_encoders()
    {
        var calls =
            from type in typeof(PretextTask).Assembly.GetTypes()
            where type.Namespace?.StartsWith($"{typeof(PretextTask).Namespace}.", StringComparison.Ordinal) == true
            where type is not { IsVisible: true, IsAbstract: true, IsSealed: true } // a public static class is itself a part
            from method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))
            from called in CalledBy(method)
            where called.DeclaringType.Namespace?.StartsWith(typeof(Encoder).Namespace, StringComparison.Ordinal) == true
            where !(called.IsPublic && called.DeclaringType.IsVisible)
            select $"{type.Name}.{method.Name}";

        // Figures for the report are the one thing that a user's task cannot have.
        Assert.Equal(["MaeegTask.Figures"], calls.Distinct());
    }

    private static IEnumerable<MethodBase> CalledBy(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (var place = 0; place < body.Length;)
        {
            var code = Codes[body[place] == 0xFE ? (short)(0xFE00 | body[place + 1]) : body[place]];
            place += code.Size;
            if (code.OperandType == OperandType.InlineMethod)
            {
                var token = BitConverter.ToInt32(body, place);
                yield return method.Module.ResolveMethod(token, method.DeclaringType.GetGenericArguments(), methodArguments);
            }

            place += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, place)),
                _ => 4,
            };
        }
    }
}
