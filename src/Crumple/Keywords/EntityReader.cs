namespace Crumple.Keywords;

/// <summary>Reads the lines under a keyword into cards, as its entry in the table lays them out, and hands each entity to its family.</summary>
internal static class EntityReader
{
    private static readonly CardLayout TitleLayout = CardLayout.Parse("title:80@text");
    private static readonly CardLayout IdLayout = CardLayout.Parse("id title:70@text");
    private static readonly Form TitleForm = new([TitleLayout]), IdForm = new([IdLayout]);

    public static void Read(KeywordBlock block)
    {
        if (block.Scope.ConvertsUnits && !block.Keyword.KnowsUnits)
        {
            block.Deck.Error("unconverted-units", block.Location, $"*{block.Name} cannot be converted by the unit factors of *INCLUDE_TRANSFORM", "Move it to a file that is in the model's own units.");
        }

        if (block.Keyword.IsSingle)
        {
            ReadEntity(new(block, block.Keyword.Form), first: true);
            ReportLeftovers(block);
            return;
        }

        int faults = 0;
        Card? card = null;
        for (bool first = true; faults < Limits.FaultsInKeyword && SkipToEntity(block); first = false)
        {
            card = card is not null && block.Keyword.ReusesCard ? card.Cleared() : new(block, block.Keyword.Form);
            faults += ReadEntity(card, first) ? 0 : 1;
        }
    }

    public static Card ReadRow(KeywordBlock block, CardRule rule)
    {
        var row = new Card(block, rule.Rows!);
        FieldReader.ReadLine(row, rule.Layout, 0);
        return row;
    }

    /// <summary>Whether another entity follows. Blank lines before it are passed over, unless it may start with one.</summary>
    private static bool SkipToEntity(KeywordBlock block)
    {
        LineCursor ahead = block.Lines, lastBlank = ahead, start = ahead;
        int blanks = 0;
        for (; ahead.Next(out DeckLine line); blanks++, lastBlank = start, start = ahead)
        {
            if (line.Length > 0)
            {
                block.Lines = blanks > 0 && MayStartBlank(block) ? lastBlank : start;
                return true;
            }
        }

        return false;
    }

    // A blank title is common, and so is a blank first card of defaults; a definition needs its id, and a lone card some value.
    private static bool MayStartBlank(KeywordBlock block) =>
        HasHeading(block) || block.Keyword.Rules is [{ Layout.Fields: [{ IsRestOfLine: true }] }, _, ..] || block.Keyword is { Phase: Phase.Rest or Phase.Last, Rules: [_, { When: null }, ..] };

    private static bool HasHeading(KeywordBlock block) => block.Keyword.Heading != Heading.None && (block.Options.Contains("TITLE") || (block.Keyword.Heading == Heading.IdAndTitle && block.Options.Contains("ID")));

    private static bool ReadEntity(Card card, bool first)
    {
        KeywordBlock block = card.Block;
        try
        {
            ReadHeading(card, first);
            ReadCards(card);
            if (!block.Keyword.IsDefinition)
            {
                card.ReportRestrictedFields();
            }

            block.Keyword.Read(card);
            return !card.IsUnreadable;
        }
        catch (AbandonedCardException)
        {
            return false;
        }
    }

    private static void ReadHeading(Card card, bool first)
    {
        KeywordBlock block = card.Block;
        bool hasId = block.Keyword.Heading == Heading.IdAndTitle;

        // Some preprocessors repeat the heading for each entity, and some write it once.
        if (!HasHeading(block) || (hasId && !first && NextLineIsData(block)))
        {
            return;
        }

        var heading = new Card(block, hasId ? IdForm : TitleForm);
        FieldReader.ReadLine(heading, hasId ? IdLayout : TitleLayout, 0);
        card.Title = heading.Text("title");
        card.HeadingId = hasId ? heading.Id("id", IdKind.Other) : 0;
    }

    private static bool NextLineIsData(KeywordBlock block)
    {
        LineCursor ahead = block.Lines;
        ahead.Next(out DeckLine line);
        CardLayout layout = block.Keyword.Rules[0].Layout;
        var splitter = new FieldSplitter(line.Text, layout, block.Format);
        int numbers = 0;
        foreach (FieldLayout field in layout.Fields)
        {
            (int start, int length) = splitter.Next(field.Width);
            ReadOnlySpan<byte> text = length == 0 ? [] : line.Text.Slice(start, length);
            if (length > 0 && !text.Contains((byte)'&') && !NumberParser.TryParse(text, out _))
            {
                return false;
            }

            numbers += Math.Sign(length);
        }

        return numbers > 2;
    }

    private static void ReadCards(Card card)
    {
        IReadOnlyList<CardRule> rules = card.Block.Keyword.Rules;
        for (int index = 0, slot = 0; index < rules.Count; index++)
        {
            CardRule rule = rules[index];
            bool present = rule.Name is null && (rule.When?.Invoke(card) ?? true);
            if (present && rule.Rows is null)
            {
                FieldReader.ReadLine(card, rule.Layout, slot);
            }
            else if (present)
            {
                ReadRows(card, rule);
            }

            slot += rule.Rows is null ? rule.Layout.Fields.Length : 0;
        }
    }

    private static void ReadRows(Card card, CardRule rule)
    {
        int count = rule.Count?.Invoke(card) ?? int.MaxValue;
        for (int read = 0; read < count; read++)
        {
            LineCursor ahead = card.Block.Lines;
            if (!ahead.Next(out DeckLine line))
            {
                return;
            }

            if (line.Length == 0 && rule.Count is null)
            {
                card.Block.Lines = ahead;
                continue;
            }

            card.AddRow(ReadRow(card.Block, rule));
        }
    }

    private static void ReportLeftovers(KeywordBlock block)
    {
        while (block.Lines.Next(out DeckLine line))
        {
            if (line.Text.ContainsAnyExcept(" \t0.,"u8))
            {
                block.Deck.Report(block.Deck.Unsupported(
                    "extra-card", block.Location with { Line = line.Number, Width = 0 }, $"*{block.Name} has more cards than are known for it", "Remove the line or put its keyword above it"));
                return;
            }
        }
    }
}
