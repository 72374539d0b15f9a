using EegFoundation.Models.Importing.Torch;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Models.Importing;

/// <summary>Reads the named tensors of a checkpoint, whose format is told by its first bytes.</summary>
internal static class CheckpointFile
{
    /// <summary>The tensors are on the CPU, and belong to the caller's dispose scope.</summary>
    public static Dictionary<string, Tensor> Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new EegFoundationException(
                Directory.Exists(path) ? $"{path}: is a folder; name the checkpoint in it." : $"{path}: there is no such file.");
        }

        try
        {
            Placeholder.Refuse(path);
            using var stream = File.OpenRead(path);
            var start = new byte[32];
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            stream.Position = 0;
            ReadOnlySpan<byte> oldMagic = [0x8A, 0x0A, 0x6C, 0xFC, 0x9C, 0x46, 0xF9, 0x20, 0x6A, 0xA8, 0x50, 0x19];
            return start is [(byte)'P', (byte)'K', 3, 4, ..] ? new TorchFile(stream).ReadArchive()
                : start[0] == 0x80 && start.AsSpan().IndexOf(oldMagic) > 0 ? new TorchFile(stream).ReadStream()
                : start[sizeof(long)] == '{' ? ReadSafeTensors(path)
                : throw new InvalidDataException("it is neither a file of torch.save nor a safetensors file.");
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or OverflowException
                or NotSupportedException or ArgumentOutOfRangeException)
        {
            throw new EegFoundationException($"{path}: cannot be read as a checkpoint: {error.Message}", error);
        }
    }

    private static Dictionary<string, Tensor> ReadSafeTensors(string path)
    {
        using var file = SafeTensors.Read(path);
        return file.Tensors.ToDictionary(entry => entry.Key, entry => entry.Value.alias());
    }
}
