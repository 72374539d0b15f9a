using System.Xml;
using System.Xml.Linq;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>NSRR's and Compumedics Profusion's XML. No DTD is read, so no entity is ever fetched or expanded.</summary>
internal static class XmlLabels
{
    private const int MaxDepth = 64;

    public static LabelFile? Read(string path, string text, LabelFileOptions options)
    {
        var head = text[..Math.Min(text.Length, 4096)];
        if (!head.Contains("PSGAnnotation", StringComparison.OrdinalIgnoreCase)
            && !head.Contains("CMPStudyConfig", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var root = Load(path, text);
        string Place(XElement element) => $"{path}, line {((IXmlLineInfo)element).LineNumber}";
        double? Number(XElement parent, string name) =>
            Children(parent, name).FirstOrDefault() is { } element && !string.IsNullOrWhiteSpace(element.Value)
                ? TimeText.PlainNumber(element.Value.Trim()) is >= 0 and var number
                    ? number
                    : throw new EegFoundationException(
                        $"{Place(element)}: {name} is {TextFile.Quote(element.Value)}; "
                            + "it must be seconds, with a point for decimals and no separator for thousands.")
                : null;

        // Both formats define their numbers as Rechtschaffen and Kales's stages.
        var codes = new CodeBook(
            options with
            {
                Codes = StageCodes.Rk,
                Map = options
                    .Map.Where(entry => !CodeBook.IsNumber(entry.Key) || EdfText.Number(entry.Key) is < 0 or > 5)
                    .ToDictionary(),
            });
        var statedEpochS = Number(root, "EpochLength");
        var epochS = statedEpochS > 0 ? statedEpochS.Value : options.EpochS;
        var epochs = Children(root, "SleepStages")
            .SelectMany(list => Children(list, "SleepStage"))
            .Select(stage => codes.Stage(stage.Value.Trim(), Place(stage)));
        var events = Children(root, "ScoredEvents")
            .SelectMany(list => Children(list, "ScoredEvent"))
            .Select(item =>
            {
                string? Text(string name) => Children(item, name).FirstOrDefault()?.Value.Trim();
                var name = Text("EventConcept")
                    ?? Text("Name")
                    ?? throw new EegFoundationException($"{Place(item)}: the event has no EventConcept or Name.");
                var isStage = Text("EventType")?.StartsWith("Stages", StringComparison.OrdinalIgnoreCase) == true;
                return new Annotation(
                    Number(item, "Start") ?? throw new EegFoundationException($"{Place(item)}: the event has no Start."),
                    Number(item, "Duration")
                        ?? (isStage ? throw new EegFoundationException($"{Place(item)}: the stage has no Duration.") : 0),
                    isStage ? codes.Stage(codes.Knows(name) ? name : name.Split('|')[^1], Place(item)) : name.Split('|')[0]);
            });
        var file = LabelFile.FromEpochs(path, epochs, epochS);
        return file with { Annotations = [.. file.Annotations, .. events] };
    }

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static XElement Load(string path, string text)
    {
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
        try
        {
            using (var scan = Open())
            {
                while (scan.Read())
                {
                    if (scan.Depth > MaxDepth)
                    {
                        throw new XmlException($"It nests more than {MaxDepth} deep.");
                    }
                }
            }
            using var reader = Open();
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new EegFoundationException($"{path}: is not well-formed XML: {error.Message}", error);
        }
    }
}
