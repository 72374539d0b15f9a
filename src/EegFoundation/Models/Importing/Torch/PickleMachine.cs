using System.Text;

namespace EegFoundation.Models.Importing.Torch;

/// <summary>
/// Reads a pickle of protocol 2 to 5 as data: texts, integers, tuples (as arrays), lists, dictionaries with text keys, and
/// descriptions of tensors. It looks up no name and calls nothing, and it does not recurse. General unpicklers build the objects
/// that a pickle names, or fail on them.
/// </summary>
internal sealed class PickleMachine(Stream stream)
{
    private const int MostOperations = 2_000_000, MostOpenMarks = 256, MostNameBytes = 1024, MostTextBytes = 16 << 20;

    private readonly List<object?> stack = [];
    private readonly Stack<int> marks = [];
    private readonly Dictionary<long, object?> memo = [];

    /// <summary>The storages that it has met, by key.</summary>
    public Dictionary<string, StoredValues> Storages { get; } = [];

    private static SkippedObject Skipped => SkippedObject.Instance;

    private object? Top => stack.Count > Floor ? stack[^1] : throw Damaged();

    private int Floor => marks.TryPeek(out var mark) ? mark : 0;

    /// <summary>Reads one pickle, and leaves the stream after it.</summary>
    public object? Read()
    {
        for (var count = 0; count < MostOperations; count++)
        {
            var code = (Opcode)Number(1);
            if (code == Opcode.Stop)
            {
                return Pop();
            }

            if (!Arrange(code))
            {
                stack.Add(Value(code));
            }
        }

        throw new InvalidDataException($"its pickle has more than {MostOperations} operations.");
    }

    private static InvalidDataException Damaged() => new("its pickle is damaged.");

    private static void SetItems(object? target, object?[] items)
    {
        for (var index = 0; index + 1 < items.Length; index += 2)
        {
            if (target is Dictionary<string, object?> dictionary && items[index] is string key)
            {
                dictionary[key] = items[index + 1];
            }
        }
    }

    // What the call would give, for the few names that a state dict is made of.
    private static object? Describe(object? arguments, object? callee) =>
        (callee, arguments) switch
        {
            (PickledName("collections", "OrderedDict"), _) => new Dictionary<string, object?>(),
            (PickledName("torch._utils", "_rebuild_tensor" or "_rebuild_tensor_v2"), object?[] parts) => Tensor(parts),
            (PickledName("torch._utils", "_rebuild_parameter" or "_rebuild_parameter_with_state"), object?[] and [var data, ..])
                => data,
            _ => Skipped,
        };

    private static StoredTensor Tensor(object?[] parts)
    {
        const int MostAxes = 16;
        static long[] Sizes(object? tuple) =>
            tuple is object?[] { Length: <= MostAxes } sizes && sizes.All(size => size is long)
                ? [.. sizes.Cast<long>()]
                : throw Damaged();
        return parts is [StoredValues storage, long offset, var shape, var strides, ..]
            ? new StoredTensor(storage, offset, Sizes(shape), Sizes(strides))
            : throw Damaged();
    }

    // The operations that push nothing; false for any other.
    private bool Arrange(Opcode code)
    {
        switch (code)
        {
            case Opcode.Proto or Opcode.Frame:
                Number(code == Opcode.Proto ? 1 : 8);
                break;
            case Opcode.Mark:
                marks.Push(marks.Count < MostOpenMarks ? stack.Count : throw new InvalidDataException("it is nested too deeply."));
                break;
            case Opcode.Pop or Opcode.Build:
                Pop();
                break;
            case Opcode.PopMark or Opcode.AddItems:
                PopToMark();
                break;
            case Opcode.BinPut or Opcode.LongBinPut or Opcode.Memoize:
                memo[code == Opcode.Memoize ? memo.Count : Number(code == Opcode.BinPut ? 1 : 4)] = Top;
                break;
            case Opcode.Append or Opcode.Appends:
                var values = code == Opcode.Append ? Pop(1) : PopToMark();
                (Top as List<object?>)?.AddRange(values);
                break;
            case Opcode.SetItem or Opcode.SetItems:
                var items = code == Opcode.SetItem ? Pop(2) : PopToMark();
                SetItems(Top, items);
                break;
            default:
                return false;
        }

        return true;
    }

    private object? Value(Opcode code) =>
        code switch
        {
            Opcode.None => null,
            Opcode.NewTrue or Opcode.NewFalse or Opcode.EmptySet => Skipped,
            Opcode.BinInt => (long)(int)Number(4),
            Opcode.BinInt1 => Number(1),
            Opcode.BinInt2 => Number(2),
            Opcode.Long1 => Integer(Bytes(Number(1))),
            Opcode.BinFloat => Skip(8),
            Opcode.ShortBinBytes => Skip(Number(1)),
            Opcode.BinBytes or Opcode.Long4 => Skip(Number(4)),
            Opcode.BinBytes8 or Opcode.ByteArray8 => Skip(Number(8)),
            Opcode.ShortBinUnicode or Opcode.ShortBinString => Encoding.UTF8.GetString(Bytes(Number(1))),
            Opcode.BinUnicode or Opcode.BinString => Encoding.UTF8.GetString(Bytes(Number(4))),
            Opcode.EmptyList => new List<object?>(),
            Opcode.EmptyDict => new Dictionary<string, object?>(),
            Opcode.EmptyTuple => Pop(0),
            Opcode.Tuple1 or Opcode.Tuple2 or Opcode.Tuple3 => Pop(1 + (code - Opcode.Tuple1)),
            Opcode.Tuple or Opcode.FrozenSet => PopToMark(),
            Opcode.Dup => Top,
            Opcode.BinGet => Recall(Number(1)),
            Opcode.LongBinGet => Recall(Number(4)),
            Opcode.Global => new PickledName(Line(), Line()),
            Opcode.StackGlobal => Pop(2) is [string module, string name] ? new PickledName(module, name) : throw Damaged(),
            Opcode.Reduce => Describe(Pop(), Pop()),
            Opcode.NewObj => Discard(2),
            Opcode.NewObjEx => Discard(3),
            Opcode.BinPersId => Storage(Pop()),
            _ => throw new InvalidDataException($"its pickle has the operation 0x{(int)code:x2}, which torch.save does not write."),
        };

    private static object Integer(byte[] bytes) =>
        bytes.Length <= sizeof(long) ? (long)new System.Numerics.BigInteger(bytes) : Skipped;

    // The device that the values came from plays no part.
    private object Storage(object? id)
    {
        if (id is not (object?[] and ["storage", PickledName kind, string key, _, long count, .. var view]))
        {
            return Skipped;
        }

        return view is [] or [null]
            ? Storages[key] = new StoredValues(kind.Name, key, count)
            : throw new InvalidDataException("it holds views of storages, as PyTorch wrote them before version 0.4.");
    }

    private object? Recall(long place) => memo.TryGetValue(place, out var value) ? value : throw Damaged();

    private object? Pop() => Pop(1)[0];

    private object?[] Pop(int count)
    {
        var first = stack.Count - count >= Floor ? stack.Count - count : throw Damaged();
        object?[] values = [.. stack.GetRange(first, count)];
        stack.RemoveRange(first, count);
        return values;
    }

    private object?[] PopToMark() => marks.TryPop(out var mark) ? Pop(stack.Count - mark) : throw Damaged();

    private SkippedObject Discard(int count)
    {
        Pop(count);
        return Skipped;
    }

    private SkippedObject Skip(long count)
    {
        stream.Position += count >= 0 && count <= stream.Length - stream.Position ? count : throw Damaged();
        return Skipped;
    }

    private long Number(int length)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        stream.ReadExactly(bytes[..length]);
        return BitConverter.ToInt64(bytes);
    }

    private byte[] Bytes(long count)
    {
        var bytes = count <= Math.Min(MostTextBytes, stream.Length - stream.Position) ? new byte[count] : throw Damaged();
        stream.ReadExactly(bytes);
        return bytes;
    }

    private string Line()
    {
        var line = new StringBuilder();
        for (var next = Number(1); next != '\n'; next = Number(1))
        {
            line.Append(line.Length < MostNameBytes ? (char)next : throw Damaged());
        }

        return line.ToString();
    }
}
