namespace Crumple.Keywords.Families;

internal static class ParameterKeywords
{
    private const string Options = "LOCAL MUTABLE NOECHO";

    public static void Register(KeywordTable table)
    {
        table.Add("PARAMETER", ReadValues).In(Phase.Scan).Options(Options).Dimensionless()
            .Card("prmr1@text val1@text prmr2@text val2@text prmr3@text val3@text prmr4@text val4@text");
        table.Add("PARAMETER_EXPRESSION", ReadExpression).In(Phase.Scan).Options(Options).Dimensionless().Card("prmr@text expression:70@text").Extra("more", "expression:80@text");
        table.Add("PARAMETER_DUPLICATION", card => card.Deck.Parameters.Duplication = card.Choice("dflag", 1, 2, 3, 4, 5)).In(Phase.Scan).Once().Dimensionless().Card("dflag=1");
        table.Add("PARAMETER_TYPE", card => Define(card, 0, card.Written("val"))).In(Phase.Scan).Dimensionless().Card("prmr@text val@text ~prtyp@text");
    }

    private static void ReadValues(Card card)
    {
        for (int slot = 0; slot < card.Values.Length; slot += 2)
        {
            if (!card.IsBlank(slot))
            {
                Define(card, slot, card.Written(slot + 1));
            }
        }
    }

    private static void ReadExpression(Card card)
    {
        string text = card.Written("expression");
        while (card.PeekLine().StartsWith("          "u8) && text.Length < Limits.LineLength)
        {
            text += card.Take("more").Written(0);
        }

        Define(card, 0, text.Split('$')[0].Trim());
    }

    private static void Define(Card card, int slot, string text)
    {
        string written = card.Written(slot).ToUpperInvariant(), name = written == "" ? "" : written[1..].Trim();
        if (written is not ['R' or 'I' or 'C', ..] || name == "" || !name.All(character => char.IsLetterOrDigit(character) || character == '_'))
        {
            throw card.Abandon(slot, "bad-parameter", $"'{card.Written(slot)}' is not a type and a name", "Write R, I or C and then the name, in ten columns or before a comma: R speed.");
        }

        card.Deck.Parameters.Define(new(name, written[0], text, card.Block, card.At(slot + 1)));
    }
}
