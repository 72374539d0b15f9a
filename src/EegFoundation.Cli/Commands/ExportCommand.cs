using System.CommandLine;
using EegFoundation.Onnx;

namespace EegFoundation.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var output = Flags.Out("The .onnx file.");
        return Flags.Command(
            "export",
            "Writes a model and its classifier as ONNX, and checks the file in ONNX Runtime.",
            [],
            [Flags.Model, output, .. Flags.Compute],
            (parsed, context) =>
                Console.WriteLine(
                    OnnxExporter.Export(parsed.GetRequiredValue(Flags.Model), parsed.GetRequiredValue(output), context)));
    }
}
