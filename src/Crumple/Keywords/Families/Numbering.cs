using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>Ids for what a history names, such as walls, whose _ID card is optional.</summary>
internal static class Numbering
{
    /// <summary>The card's own id, or else its place among its kind, moved on past the ids that are taken.</summary>
    public static int Next<TDefinition>(Card card, string noun, Func<TDefinition, int> idOf) where TDefinition : Definition
    {
        Dictionary<int, SourceLocation> taken = card.Deck.Definitions.OfType<TDefinition>().DistinctBy(idOf).ToDictionary(idOf, definition => definition.Location);
        if (taken.TryGetValue(card.HeadingId, out SourceLocation first))
        {
            card.Deck.ReportDuplicate(noun, card.HeadingId, card.Location, first);
        }

        return card.HeadingId != 0 ? card.HeadingId : Enumerable.Range(taken.Count + 1, taken.Count + 1).First(id => !taken.ContainsKey(id));
    }
}
