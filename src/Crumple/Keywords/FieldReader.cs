namespace Crumple.Keywords;

/// <summary>Reads one line into a card's values.</summary>
internal static class FieldReader
{
    public static void ReadLine(Card card, CardLayout layout, int firstSlot)
    {
        KeywordBlock block = card.Block;
        if (!block.Lines.Next(out DeckLine line))
        {
            return;
        }

        if (line.Length > Limits.LineLength)
        {
            block.Deck.Error("line-too-long", block.Location with { Line = line.Number, Width = 0 }, $"the line is longer than the limit of {Limits.LineLength} characters", "Split it into cards.");
            card.IsUnreadable = true;
            return;
        }

        var splitter = new FieldSplitter(line.Text, layout, block.Format);
        if (splitter.IsAmbiguous && !layout.Fields[^1].IsRestOfLine)
        {
            block.Deck.Warning("ambiguous-tabs", block.Location with { Line = line.Number, Width = 0 }, "on a line with tabs, the values fill the fields in turn and none is left blank", "Use commas or columns to leave a field blank.");
        }

        int slot = firstSlot;
        foreach (FieldLayout field in layout.Fields)
        {
            (int start, int length) = splitter.Next(field.Width, field.IsRestOfLine);
            double number = 0;
            bool isPlain = length == 0 || field.Type == FieldType.Text || NumberParser.TryParse(line.Text.Slice(start, length), out number);
            card.Values[slot] = new(number, line.Number, length == 0 ? 0 : line.Start + start, (short)(start + 1), (short)length);
            if (!isPlain)
            {
                card.Values[slot] = card.Values[slot] with { Number = Interpret(card, slot) };
            }

            slot++;
        }

        ReportExtraFields(block, line, ref splitter);
    }

    /// <summary>The value of a field that is not a plain number: a parameter, an expression or a label.</summary>
    public static double Interpret(Card card, int slot)
    {
        string text = card.Written(slot);
        FieldLayout field = card.Form.Fields[slot];
        if (field.Type == FieldType.Label && card.Word(slot) is [>= 'A' and <= 'Z', ..] label)
        {
            return card.Deck.IdOfLabel(label);
        }

        if (text is ['&', ..] or ['-' or '+', '&', ..] or ['<', .., '>'])
        {
            double? value = card.Deck.Parameters.Evaluate(text[0] == '<' ? text[1..^1] : text, card.Block, card.At(slot))?.Number;
            card.IsUnreadable |= value is null;
            return value ?? 0;
        }

        if (field.Standing != Standing.WithoutEffect)
        {
            string remedy = text.Contains(' ', StringComparison.Ordinal)
                ? $"Keep each value within its {FieldSplitter.Width(field.Width, card.Block.Format)} columns, or separate the values with commas."
                : "Write a number such as 210, 2.1e2 or &name, and check for a missing or extra line above.";
            card.Deck.Error("bad-number", card.At(slot), $"'{text}' is not a number, in {card.Label(slot)} of *{card.Name}", remedy);
            card.IsUnreadable = true;
        }

        return 0;
    }

    private static void ReportExtraFields(KeywordBlock block, DeckLine line, ref FieldSplitter splitter)
    {
        while (!splitter.AtEnd)
        {
            (int start, int length) = splitter.Next(10);
            if (length > 0 && NumberParser.TryParse(line.Text.Slice(start, length), out double number) && number != 0)
            {
                var location = new SourceLocation(block.Location.File, line.Number, (short)(start + 1), (short)length);
                block.Deck.Warning("extra-field", location, $"a card of *{block.Name} has a value after its last known field, which is not used", "Remove it, or check that the values are in their own columns.");
                return;
            }
        }
    }
}
