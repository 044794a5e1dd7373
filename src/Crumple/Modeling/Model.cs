namespace Crumple.Modeling;

/// <summary>Anything that a deck defines besides the mesh. Nodes, elements and parts are named by the user's ids.</summary>
internal abstract record Definition
{
    public SourceLocation Location { get; init; }

    /// <summary>How many nodes beyond the mesh the solver needs for it, such as the centre of a rigid body.</summary>
    public virtual int SpareNodes => 0;
}

/// <summary>What the user described, with every set, curve and box resolved. It knows no card layout and no solver.</summary>
internal sealed record Model
{
    public string Title { get; init; } = "";

    public required Mesh Mesh { get; init; }

    /// <summary>In order of id.</summary>
    public required IReadOnlyList<Part> Parts { get; init; }

    /// <summary>Supports, loads, contacts, controls and the rest, in the deck's order.</summary>
    public IReadOnlyList<Definition> Definitions { get; init; } = [];

    public IEnumerable<TDefinition> All<TDefinition>() where TDefinition : Definition => Definitions.OfType<TDefinition>();

    /// <summary>The last control of a kind that the deck gives, or the defaults.</summary>
    public TControl Control<TControl>() where TControl : Definition, new() => All<TControl>().LastOrDefault() ?? new();
}
