using System.Globalization;
using System.Text;

namespace Crumple.Diagnostics;

/// <summary>Writes diagnostics for people: what is wrong, the line with the field underlined, and what to do.</summary>
internal static class DiagnosticRenderer
{
    private const int WidestQuote = 200;
    private const int LongestMessage = 600;

    /// <summary>All of them, with an empty line after each.</summary>
    public static string Render(IEnumerable<Diagnostic> diagnostics) => string.Concat(diagnostics.Select(diagnostic => Render(diagnostic) + "\n"));

    /// <summary>Lines that each end in a line feed.</summary>
    public static string Render(Diagnostic diagnostic)
    {
        int lastLine = Math.Max(diagnostic.Location.Line, diagnostic.Related?.Location.Line ?? 0);
        string margin = new(' ', lastLine.ToString(CultureInfo.InvariantCulture).Length);
        string message = diagnostic.Message.Length > LongestMessage ? diagnostic.Message[..LongestMessage] + "..." : diagnostic.Message;
        List<string> lines = [$"{diagnostic.Severity.ToString().ToLowerInvariant()}[{diagnostic.Code}]: {message}", .. Quote(diagnostic.Location, margin, '^', "")];
        if (diagnostic.Related is var (location, label))
        {
            lines.AddRange(Quote(location, margin, '-', label));
        }

        if (diagnostic.Count > 1)
        {
            lines.Add($"{margin} = note: and {diagnostic.Count - 1} more like it");
        }

        if (diagnostic.Remedy != "")
        {
            lines.Add($"{margin} = help: {diagnostic.Remedy}");
        }

        return string.Concat(lines.Select(line => Harmless(line).TrimEnd() + "\n"));
    }

    /// <summary>Text that cannot move the cursor, change colours or reorder a terminal's line. Each character stays one character.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(character => character == '\t' ? ' '
        : char.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator ? '\uFFFD' : character));

    private static IEnumerable<string> Quote(SourceLocation location, string margin, char mark, string label)
    {
        if (location.File is null)
        {
            yield break;
        }

        yield return $"{margin}--> {location}";
        if (location.File.ReadLine(location.Line) is not { } line)
        {
            yield break;
        }

        int start = Math.Max(0, location.Column - 1), skipped = Math.Min(line.Length, start < WidestQuote ? 0 : start - WidestQuote / 2);
        string shown = line.Substring(skipped, Math.Min(line.Length - skipped, WidestQuote));
        int indent = Math.Min(start - skipped, WidestQuote), width = location.Width > 0 ? location.Width : shown.Length;
        yield return $"{margin} |";
        yield return $"{location.Line.ToString(CultureInfo.InvariantCulture).PadLeft(margin.Length)} | {shown}";
        yield return new StringBuilder($"{margin} | ").Append(' ', indent).Append(mark, Math.Max(1, Math.Min(width, shown.Length - indent))).Append(' ').Append(label).ToString();
    }
}
