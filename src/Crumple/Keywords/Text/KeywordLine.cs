namespace Crumple.Keywords;

/// <summary>A line that starts with a star: the name in capitals, and whatever follows it, without blanks.</summary>
internal sealed record KeywordLine(string Name, string Rest, int Number)
{
    /// <summary>The format that a sign after the name asks for.</summary>
    public CardFormat? OwnFormat => Rest switch { "+" => CardFormat.Long, "-" => CardFormat.Standard, "%" => CardFormat.I10, _ => null };

    /// <summary>The format that *KEYWORD asks for. LONG=S reads standard cards, and only writes long ones.</summary>
    public CardFormat? DeckFormat => Says("LONG=Y") || Says("LONG=K") ? CardFormat.Long : Says("I10=Y") ? CardFormat.I10 : Says("LONG=") || Says("I10=") ? CardFormat.Standard : OwnFormat;

    public static KeywordLine Parse(DeckLine line)
    {
        string text = DeckText.Decode(line.Text[1..Math.Min(line.Length, Limits.KeywordLength)]).ToUpperInvariant().Split('$')[0].TrimStart();
        int end = 0;

        // A hyphen inside a name, as in *MAT_MOONEY-RIVLIN_RUBBER, is no sign of the format.
        while (end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || text[end] == '_' || (text[end] is '-' or '/' && end + 1 < text.Length && char.IsAsciiLetterOrDigit(text[end + 1]))))
        {
            end++;
        }

        return new(text[..end], string.Concat(text[end..].Where(character => character > ' ')), line.Number);
    }

    private bool Says(string setting) => Rest.Contains(setting, StringComparison.Ordinal);
}
