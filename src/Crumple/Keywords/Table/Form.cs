namespace Crumple.Keywords;

/// <summary>Cards whose fields are looked up together by name. Each field has a slot, in the order of the cards.</summary>
internal sealed class Form
{
    private readonly Dictionary<string, int[]> slotsByName;

    public Form(IEnumerable<CardLayout> cards)
    {
        Fields = [.. cards.SelectMany(card => card.Fields)];
        slotsByName = Enumerable.Range(0, Fields.Length).GroupBy(slot => Fields[slot].Name).ToDictionary(slots => slots.Key, slots => slots.ToArray());
        Restricted = [.. Enumerable.Range(0, Fields.Length).Where(slot => Fields[slot].Standing is Standing.Refused or Standing.Substituted)];
    }

    public FieldLayout[] Fields { get; }

    /// <summary>The slots that get a diagnostic when they are not at their default.</summary>
    public int[] Restricted { get; }

    public bool Contains(string name) => slotsByName.ContainsKey(name);

    /// <summary>Several slots where alternative cards share a name.</summary>
    public int[] SlotsOf(string name) => slotsByName.TryGetValue(name, out int[]? slots) ? slots : throw new ArgumentException($"The layout has no field '{name}'.", nameof(name));
}

/// <summary>A card of a keyword, with when and how often it comes.</summary>
/// <param name="Layout">Its fields.</param>
/// <param name="When">Null for always.</param>
/// <param name="Rows">The form of a card that repeats; null for one whose fields belong to the entity itself.</param>
/// <param name="Count">How often it repeats; null for up to the next keyword.</param>
/// <param name="Name">Set for a card that the family takes for itself.</param>
internal sealed record CardRule(CardLayout Layout, Func<Card, bool>? When, Form? Rows, Func<Card, int>? Count, string? Name);
