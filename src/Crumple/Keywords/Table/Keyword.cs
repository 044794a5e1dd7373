namespace Crumple.Keywords;

/// <summary>When a keyword is read. Within a phase, keywords are read in the deck's order.</summary>
internal enum Phase
{
    /// <summary>Parameters and includes, as they are met.</summary>
    Scan,

    /// <summary>Settings, and things with ids, which are only noted here and built when first asked for.</summary>
    Definitions,
    Nodes,
    Elements,

    /// <summary>Changes to nodes or to definitions, before any part is built.</summary>
    Amendments,
    Rest,

    /// <summary>What must see the definitions that the rest has added.</summary>
    Last,
}

internal enum Heading
{
    None,

    /// <summary>With _TITLE, a line of text.</summary>
    Title,

    /// <summary>With _ID or _TITLE, a line of an id and text.</summary>
    IdAndTitle,
}

/// <summary>
/// An entry of the keyword table. To add a family, write a static class in <c>Families</c> with a <c>Register(KeywordTable)</c>
/// and call it from <see cref="KeywordTable"/>'s constructor:
/// <code>
/// table.Add("LOAD_NODE_SET", card => card.Add(new NodalLoad(card.NodeSet("nsid"), card.RequiredCurve("lcid"), card.Real("sf"))))
///     .Headed().Card("nsid dof lcid sf=1 cid !m[1-3]");
/// </code>
/// The reader is called once for each entity under the keyword, with a <see cref="Keywords.Card"/> that holds all its cards.
/// Missing cards read as blank. A field is <c>[mark]name[[first-last]][:width][@kind][=default]</c>, and <c>-</c> is an unused one.
/// <list type="bullet">
/// <item>The mark <c>~</c> means without effect here, and <c>!</c> refused unless default. See also <see cref="Substitutes"/> and <see cref="Refuses"/>.</item>
/// <item><c>es[1-8]</c> stands for eight fields. The width is 10 unless given.</item>
/// <item><c>=1</c> is the value of a blank or a zero; <c>?=1</c> that of a blank only.</item>
/// <item>
/// The kind is <c>text</c>, <c>label</c> (an id that may be a word) or a <see cref="Dimension"/> such as <c>stress</c>. A keyword that
/// names no dimension, and is not <see cref="Dimensionless"/>, is refused in a file that is included with unit factors.
/// </item>
/// </list>
/// Take ids with the card's lookups or its <c>Id</c>, never with <c>Integer</c>, so that the offsets of *INCLUDE_TRANSFORM apply.
/// </summary>
internal sealed class Keyword(string[] names, Phase phase, Action<Card> read)
{
    private readonly List<(string Notation, Func<Card, bool>? When, bool Repeats, Func<Card, int>? Count, string? Name)> cards = [];
    private readonly Dictionary<string, (Standing Standing, string Why)> standings = [];
    private readonly Dictionary<string, (Dimension X, Dimension Y)> curves = [];
    private readonly List<string> options = [];
    private Compiled? compiled;
    private bool dimensionless;

    /// <summary>The name, then its aliases, without the star.</summary>
    public string[] Names { get; } = names;

    public Phase Phase { get; private set; } = phase;

    public Action<Card> Read { get; } = read;

    public Heading Heading { get; private set; }

    public bool IsSingle { get; private set; }

    public bool ReusesCard { get; private set; }

    /// <summary>Its restricted fields are reported when the definition is built, since an unused one does no harm.</summary>
    public bool IsDefinition { get; init; }

    public string Remark { get; private set; } = "";

    public IReadOnlyList<string> OptionNames => options;

    public IReadOnlyList<CardRule> Rules => Compile().Rules;

    public Form Form => Compile().Form;

    public bool KnowsUnits => dimensionless || Rules.Any(rule => rule.Layout.Fields.Any(entry => entry.Dimension is not null));

    /// <summary>Suffixes, separated by spaces, that may follow the name in any order. Ask for one with <c>card.Has</c>.</summary>
    public Keyword Options(string suffixes) => With(() => options.AddRange([.. suffixes.Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(options)]));

    /// <summary>With _TITLE, each entity starts with a line of text: <c>card.Title</c>.</summary>
    public Keyword Titled() => Options("TITLE").With(() => Heading = Heading.Title);

    /// <summary>With _ID or _TITLE, each entity starts with an id and text: <c>card.HeadingId</c> and <c>card.Title</c>.</summary>
    public Keyword Headed() => Options("ID TITLE").With(() => Heading = Heading.IdAndTitle);

    /// <summary>The keyword holds exactly one entity, even when it has no cards.</summary>
    public Keyword Once() => With(() => IsSingle = true);

    /// <summary>For entities that come by the million: one card serves them all, so the reader must not keep it.</summary>
    public Keyword Streamed() => With(() => ReusesCard = true);

    public Keyword In(Phase value) => With(() => Phase = value);

    public Keyword Dimensionless() => With(() => dimensionless = true);

    /// <summary>The next card, perhaps only when the options or the cards before it say so.</summary>
    public Keyword Card(string notation, Func<Card, bool>? when = null) => With(() => cards.Add((notation, when, false, null, null)));

    /// <summary>The next card, with an option only.</summary>
    public Keyword Card(string notation, string option) => Options(option).Card(notation, card => card.Has(option));

    public Keyword Cards(params string[] notations) => notations.Aggregate(this, (keyword, notation) => keyword.Card(notation));

    /// <summary>A card that repeats, into <c>card.Rows</c>: a stated number of times, or else up to the next keyword, blank lines left out.</summary>
    public Keyword Rows(string notation, Func<Card, int>? count = null, Func<Card, bool>? when = null) => With(() => cards.Add((notation, when, true, count, null)));

    /// <summary>A card that the reader takes for itself with <c>card.Take(name)</c>, where the order is too irregular to declare. Not for definitions.</summary>
    public Keyword Extra(string name, string notation) => With(() => cards.Add((notation, null, true, null, name)));

    /// <summary>Fields, separated by spaces, that warn unless default. The reason says what is done instead, in lower case.</summary>
    public Keyword Substitutes(string fields, string why) => Stand(fields, Standing.Substituted, why);

    /// <summary>Fields that are an error unless default, with a reason in lower case.</summary>
    public Keyword Refuses(string fields, string why) => Stand(fields, Standing.Refused, why);

    /// <summary>The dimensions of the curve that a field names. Without them, a curve from a file with other units is refused.</summary>
    public Keyword CurveOf(string field, string ordinate, string abscissa) => With(() => curves[field] = (Dimension.Named(abscissa), Dimension.Named(ordinate)));

    public (Dimension X, Dimension Y)? CurveDimensions(string field) => curves.TryGetValue(field, out var dimensions) ? dimensions : null;

    /// <summary>A sentence for the page of keywords, such as which values of a field are refused.</summary>
    public Keyword Note(string sentence) => With(() => Remark = $"{Remark} {sentence}".Trim());

    private Keyword Stand(string fields, Standing standing, string why) => With(() => Array.ForEach(fields.Split(' '), name => standings[name] = (standing, why)));

    private Keyword With(Action change)
    {
        change();
        return this;
    }

    // A deck uses few of the table's keywords, so layouts are parsed on demand.
    private Compiled Compile() => compiled ??= new([.. cards.Select(card => Rule(card.Notation, card.When, card.Repeats, card.Count, card.Name))]);

    private CardRule Rule(string notation, Func<Card, bool>? when, bool repeats, Func<Card, int>? count, string? name)
    {
        var layout = CardLayout.Parse(notation, standings);
        return new(layout, when, repeats ? new Form([layout]) : null, count, name);
    }

    private sealed record Compiled(CardRule[] Rules)
    {
        public Form Form { get; } = new(Rules.Where(rule => rule.Rows is null).Select(rule => rule.Layout));
    }
}
