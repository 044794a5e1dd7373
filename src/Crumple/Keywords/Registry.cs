namespace Crumple.Keywords;

internal interface IRegistry
{
    /// <summary>Builds what nothing has asked for, so that its faults are reported too.</summary>
    void BuildAll();
}

/// <summary>A deck's definitions of one sort. Each is built when first asked for, which makes the order of keywords irrelevant.</summary>
internal sealed class Registry<TValue>(Deck deck, IdSpace<TValue> space) : IRegistry where TValue : class
{
    private readonly Dictionary<int, Entry> entries = [];
    private int[]? ids;

    /// <summary>In rising order.</summary>
    public int[] Ids => ids ??= [.. entries.Keys.Order()];

    /// <summary>Those that could be built, in order of id.</summary>
    public IEnumerable<TValue> Values => Ids.Select(id => Build(entries[id], default)).OfType<TValue>();

    public bool Contains(int id) => entries.ContainsKey(id);

    public Card CardOf(int id) => entries[id].Sources[0].Card;

    public void Define(Card card, string idField, Func<Card, TValue> build) => Define(card.NewId(idField, space.Kind), card, card.At(idField), build);

    public void Define(int id, Card card, SourceLocation location, Func<Card, TValue> build)
    {
        ids = null;
        if (!entries.TryGetValue(id, out Entry? entry))
        {
            entries[id] = entry = new(id, location);
        }
        else if (space.Collect is null || !card.Has("COLLECT"))
        {
            deck.ReportDuplicate(space.Noun, id, location, entry.Location);
            return;
        }

        entry.Sources.Add((card, build));
    }

    public void Amend(int id, Func<TValue, TValue> change)
    {
        Entry entry = entries[id];
        entry.Changes.Add(change);
        entry.Value = entry.Value is null ? null : change(entry.Value);
    }

    /// <summary>A definition that has a fault, which has been reported, ends the entity that asks for it.</summary>
    public TValue Get(int id, SourceLocation askedAt) => Build(entries[id], askedAt) ?? throw new AbandonedCardException();

    /// <summary>Has everything built again when next asked for, after the mesh has changed.</summary>
    public void Forget()
    {
        foreach (Entry entry in entries.Values.Where(entry => entry.Value is not null))
        {
            (entry.Value, entry.IsBuilt) = (null, false);
        }
    }

    public void BuildAll() => Array.ForEach(Ids, id => Build(entries[id], default));

    private TValue? Build(Entry entry, SourceLocation askedAt)
    {
        if (entry.IsBuilding || (!entry.IsBuilt && deck.Nesting == Limits.DefinitionDepth))
        {
            string fault = entry.IsBuilding ? "in terms of itself" : $"through more than {Limits.DefinitionDepth} other definitions";
            deck.Report(new(Severity.Error, "circular-definition", askedAt, $"{space.Noun} {entry.Id} is defined {fault}", "Break the chain of references.") { Related = (entry.Location, "defined here") });
            return null;
        }

        if (!entry.IsBuilt)
        {
            entry.IsBuilding = true;
            deck.Nesting++;
            Deck.Attempt(() => entry.Value = Make(entry));
            deck.Nesting--;
            (entry.IsBuilding, entry.IsBuilt) = (false, true);
        }

        return entry.Value;
    }

    private TValue Make(Entry entry)
    {
        entry.Sources.ForEach(source => source.Card.ReportRestrictedFields());
        TValue value = entry.Sources.Select(source => source.Build(source.Card)).Aggregate((first, second) => space.Collect!(first, second));
        if (value is Modeling.Definition { Location.File: null } definition)
        {
            value = (TValue)(object)(definition with { Location = entry.Location });
        }

        return entry.Changes.Aggregate(value, (current, change) => change(current));
    }

    private sealed record Entry(int Id, SourceLocation Location)
    {
        public List<(Card Card, Func<Card, TValue> Build)> Sources { get; } = [];

        public List<Func<TValue, TValue>> Changes { get; } = [];

        public TValue? Value { get; set; }

        public bool IsBuilding { get; set; }

        public bool IsBuilt { get; set; }
    }
}
