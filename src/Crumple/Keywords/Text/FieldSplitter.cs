namespace Crumple.Keywords;

internal enum CardFormat
{
    Standard,

    /// <summary>Fields of 8 columns have 10.</summary>
    I10,

    /// <summary>Every field has 20 columns.</summary>
    Long,
}

/// <summary>Cuts a line into fields: by columns, or at commas or tabs where it has them.</summary>
internal ref struct FieldSplitter
{
    private readonly ReadOnlySpan<byte> text;
    private readonly CardFormat format;
    private readonly Separator separator;
    private int position;

    public FieldSplitter(ReadOnlySpan<byte> line, CardLayout layout, CardFormat format)
    {
        this.format = format;
        bool endsInText = layout.Fields[^1].IsRestOfLine;
        int comment = endsInText ? -1 : line.IndexOf((byte)'$');
        text = comment < 0 ? line : line[..comment];

        // A comma in a heading, or in a remark past the last column, separates nothing.
        int columns = layout.Columns(format);
        int reach = !endsInText ? Math.Max(columns, format == CardFormat.Long ? 160 : 80) : layout.Fields.Length > 1 ? columns + 1 : 0;
        ReadOnlySpan<byte> data = text[..Math.Min(text.Length, reach)];
        separator = data.Contains((byte)',') ? Separator.Comma : data.Contains((byte)'\t') ? Separator.Blanks : Separator.Columns;
        text = separator == Separator.Columns && !endsInText ? data : text;
    }

    private enum Separator
    {
        Columns,
        Comma,
        Blanks,
    }

    public readonly bool AtEnd => position >= text.Length;

    /// <summary>Tabs separate the values, and a wide gap may have been meant as a blank field.</summary>
    public readonly bool IsAmbiguous => separator == Separator.Blanks && text.TrimStart(" \t"u8) is var values && (values.IndexOf("\t\t"u8) >= 0 || values.IndexOf("           "u8) >= 0);

    public static int Width(int standard, CardFormat format) => format switch
    {
        CardFormat.Long => Math.Max(standard, 20),
        CardFormat.I10 => standard == 8 ? 10 : standard,
        _ => standard,
    };

    /// <summary>The next field's text without its blanks; a blank field has no length and starts where it would.</summary>
    public (int Start, int Length) Next(int width, bool restOfLine = false)
    {
        while (separator == Separator.Blanks && position < text.Length && IsBlank(text[position]))
        {
            position++;
        }

        int start = position;
        ReadOnlySpan<byte> rest = text[Math.Min(start, text.Length)..];
        int length = restOfLine ? rest.Length : separator switch
        {
            Separator.Columns => Width(width, format),
            Separator.Comma => rest.IndexOf((byte)','),
            _ => rest.IndexOfAny((byte)' ', (byte)'\t'),
        };
        length = length < 0 ? rest.Length : length;
        position += separator == Separator.Columns ? length : length + 1;

        int first = 0, last = Math.Min(length, rest.Length);
        while (first < last && IsBlank(rest[first]))
        {
            first++;
        }

        while (last > first && IsBlank(rest[last - 1]))
        {
            last--;
        }

        return first == last ? (start, 0) : (start + first, last - first);
    }

    private static bool IsBlank(byte character) => character is (byte)' ' or (byte)'\t';
}
