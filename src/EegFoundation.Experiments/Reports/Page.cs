using System.Net;
using EegFoundation.Experiments.Plots;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Reports;

/// <summary>One HTML file that needs no other, and runs no script. All text is escaped here, and nowhere else.</summary>
/// <param name="title">The page's title.</param>
/// <param name="figuresIn">The run folder that also gets each figure as SVG and PNG; null for none.</param>
internal sealed class Page(string title, string? figuresIn = null)
{
    private const int WidePixels = 600;

    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; }
        body { max-width: 1040px; margin: 0 auto; padding: 16px; }
        h1 { font-size: 1.1rem; color: #555; margin: 0; } h1, p { overflow-wrap: anywhere; }
        h2 { font-size: 1.25rem; margin: 2rem 0 .5rem; border-bottom: 1px solid #ddd; }
        .lead { font-size: 1.3rem; background: #eef5fa; border-left: 4px solid #0072b2; padding: .75rem 1rem; }
        .scroll, pre { overflow-x: auto; } pre { background: #f6f6f6; padding: .75rem; font-size: .85rem; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; font-size: .85rem; }
        th { white-space: normal; vertical-align: bottom; }
        th, td { text-align: left; padding: .2rem .7rem .2rem .3rem; border-bottom: 1px solid #e6e6e6; }
        .strong { font-weight: 600; background: #eef5fa; }
        .figures { display: flex; flex-wrap: wrap; gap: 8px; } img { max-width: 100%; } .wide { min-width: 760px; }
        """;

    private const string FragmentStyle = """
        .eegfm h1, .eegfm h2 { font-size: 1.1em; } .eegfm .strong { font-weight: 600; }
        .eegfm th, .eegfm td { text-align: left; padding: .1em .6em; } .eegfm .scroll { overflow-x: auto; }
        .eegfm .figures { display: flex; flex-wrap: wrap; gap: 8px; }
        """;

    private readonly List<string> body = [];

    public void Lead(string text) => body.Add($"<p class=\"lead\">{Escape(text)}</p>\n<h1>{Escape(title)}</h1>\n");

    public void Heading(string text) => body.Add($"<h2>{Escape(text)}</h2>\n");

    public void Paragraph(string text) => body.Add($"<p>{Escape(text)}</p>\n");

    public void Folded(string summary, string code) =>
        body.Add($"<details><summary>{Escape(summary)}</summary><pre>{Escape(code)}</pre></details>\n");

    /// <summary>The first row is the header.</summary>
    public void Table(IEnumerable<string[]> rows, Func<string[], bool>? isStrong = null)
    {
        var lines = rows.Select(
            (row, index) =>
                (index > 0 && isStrong?.Invoke(row) == true ? "<tr class=\"strong\">" : "<tr>")
                + string.Concat(row.Select(cell => index == 0 ? $"<th>{Escape(cell)}</th>" : $"<td>{Escape(cell)}</td>"))
                + "</tr>\n");
        body.Add($"<div class=\"scroll\"><table>\n{string.Concat(lines)}</table></div>\n");
    }

    /// <summary>Adds the figures under a heading, if there are any, and disposes them.</summary>
    public void Figures(string heading, string note, IEnumerable<Figure> figures)
    {
        var images = figures
            .Select(figure =>
            {
                using (figure)
                {
                    return Image(figure.Save(figuresIn), figure.Title, figure.Width);
                }
            })
            .ToList();
        if (images.Count > 0)
        {
            Heading(heading);
            Paragraph(note);
            body.Add($"<div class=\"figures\">\n{string.Concat(images)}</div>\n");
        }
    }

    public void Picture(string pngFile) =>
        body.Add(Image(File.ReadAllBytes(pngFile), Path.GetFileNameWithoutExtension(pngFile), 1000));

    /// <summary>The body alone, to stand in another page, whose fonts and colours it takes.</summary>
    public string Fragment() => $"<div class=\"eegfm\"><style>{FragmentStyle}</style>\n{string.Concat(body)}</div>";

    public void Save(string path) =>
        AtomicFile.WriteText(
            path,
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title><style>{Style}</style></head>
            <body>
            {string.Concat(body)}</body></html>

            """
        );

    private static string Image(byte[] png, string description, int width) =>
        $"<div class=\"scroll\"><img class=\"{(width > WidePixels ? "wide" : "")}\" width=\"{width}\" "
        + $"alt=\"{Escape(description)}\" src=\"data:image/png;base64,{Convert.ToBase64String(png)}\"></div>\n";

    private static string Escape(string text) => WebUtility.HtmlEncode(text);
}
