using Crumple.Modeling;

namespace Crumple.Keywords;

/// <summary>What is known of a deck while it is read.</summary>
internal sealed class Deck
{
    /// <summary>Ids that are words are numbered from here.</summary>
    public const int FirstLabelId = 2_140_000_000;

    private readonly DiagnosticList diagnostics;
    private readonly List<Action> finishes = [];
    private readonly Dictionary<object, IRegistry> registries = [];
    private readonly Dictionary<Keyword, (Card Card, Action<Card>? Read)> settings = [];
    private readonly Dictionary<string, int> labels = [];
    private readonly HashSet<(string Code, SourceLocation Location, string Message)> reported = [];
    private bool buildingUnused;

    public Deck(ReadOptions options, DiagnosticList diagnostics)
    {
        this.diagnostics = diagnostics;
        Options = options;
        Mesh = new(this);
        Parameters = new(this);
        Scanner = new(this);
    }

    public ReadOptions Options { get; }

    public MeshBuilder Mesh { get; }

    public ParameterTable Parameters { get; }

    public DeckScanner Scanner { get; }

    public string? Title { get; set; }

    /// <summary>What has been added to the model so far.</summary>
    public List<Definition> Definitions { get; } = [];

    /// <summary>How many definitions are being built, each for the one before.</summary>
    public int Nesting { get; set; }

    public bool HasErrors { get; private set; }

    /// <summary>Runs a reader, and says whether it got to its end.</summary>
    public static bool Attempt(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (AbandonedCardException)
        {
            return false;
        }
    }

    public void Add(Definition definition) => Definitions.Add(definition);

    public Registry<TValue> Registry<TValue>(IdSpace<TValue> space) where TValue : class =>
        (Registry<TValue>)(registries.TryGetValue(space, out IRegistry? registry) ? registry : registries[space] = new Registry<TValue>(this, space));

    /// <summary>The deck's control card of that name, or a blank one, whose fields give their defaults.</summary>
    public Card Setting(string name)
    {
        Keyword keyword = KeywordTable.Instance[name];
        return settings.TryGetValue(keyword, out var setting) ? setting.Card : new(new() { Deck = this, Keyword = keyword, Name = name, Scope = new(null) }, keyword.Form);
    }

    public void Set(Card card, Action<Card>? read)
    {
        if (settings.TryGetValue(card.Block.Keyword, out var earlier) && !earlier.Card.Values.Select(value => value.Number).SequenceEqual(card.Values.Select(value => value.Number)))
        {
            Report(new(Severity.Warning, "repeated-control", card.Block.Location, $"*{card.Name} is given again, and replaces the earlier one", "Keep one of them.")
            {
                Related = (earlier.Card.Block.Location, "first given here"),
            });
        }

        settings[card.Block.Keyword] = (card, read);
    }

    /// <summary>Puts off work that must see every definition of the deck.</summary>
    public void Afterwards(Action finish) => finishes.Add(finish);

    public void Finish() => finishes.ForEach(finish => Attempt(finish));

    public void ReadSettings()
    {
        foreach ((Card card, Action<Card>? read) in settings.Values)
        {
            Attempt(() => read?.Invoke(card));
        }
    }

    public void BuildUnused()
    {
        buildingUnused = true;
        Array.ForEach([.. registries.Values], registry => registry.BuildAll());
        buildingUnused = false;
    }

    public int IdOfLabel(string label) => labels.TryGetValue(label, out int id) ? id : labels[label] = FirstLabelId + labels.Count;

    /// <summary>An error, unless the user has waived it or it lies in a definition that nothing uses. The remedy has no full stop.</summary>
    public Diagnostic Unsupported(string code, SourceLocation location, string message, string remedy) =>
        buildingUnused ? new(Severity.Warning, code, location, message, "Nothing uses this definition, so the results are not affected.")
        : Options.SkipUnsupported ? new(Severity.Warning, code, location, message, "It is left out, as --skip-unsupported asks; the results may differ from LS-DYNA's.")
        : new(Severity.Error, code, location, message, $"{remedy}, or run with --skip-unsupported to leave it out.");

    /// <summary>As <see cref="Unsupported"/>, for what cannot be left out if it is used, such as a material.</summary>
    public Diagnostic Indispensable(string code, SourceLocation location, string message, string remedy) =>
        buildingUnused ? Unsupported(code, location, message, remedy) : new(Severity.Error, code, location, message, $"{remedy}.");

    public void Report(Diagnostic diagnostic)
    {
        // A field may be looked at twice, which is no repeat. Beyond a screenful, it is not worth the memory to know.
        if (reported.Count > Limits.FaultsInKeyword || reported.Add((diagnostic.Code, diagnostic.Location, diagnostic.Message)))
        {
            HasErrors |= diagnostic.Severity == Severity.Error;
            diagnostics.Add(diagnostic);
        }
    }

    public void Error(string code, SourceLocation location, string message, string remedy) => Report(new(Severity.Error, code, location, message, remedy));

    public void Warning(string code, SourceLocation location, string message, string remedy) => Report(new(Severity.Warning, code, location, message, remedy));

    public void ReportDuplicate(string noun, int id, SourceLocation location, SourceLocation first) =>
        Report(new(Severity.Error, $"duplicate-{noun.Replace(' ', '-')}", location, $"{noun} {id} is defined twice", "Remove one of the two, or give it another id.")
        {
            Related = (first, "also defined here"),
        });
}
