namespace Crumple.Keywords;

/// <summary>A keyword as it stands in a file, with the lines up to the next.</summary>
internal sealed class KeywordBlock
{
    public required Deck Deck { get; init; }

    public required Keyword Keyword { get; init; }

    /// <summary>As written, in capitals and without the star.</summary>
    public required string Name { get; init; }

    public string[] Options { get; init; } = [];

    public SourceLocation Location { get; init; }

    public required Scope Scope { get; init; }

    public CardFormat Format { get; init; }

    /// <summary>Its place among the deck's keywords, includes expanded.</summary>
    public int Sequence { get; init; }

    public byte[] Bytes { get; init; } = [];

    /// <summary>The lines that have not been read.</summary>
    public LineCursor Lines = new([], 0, 0, 0);
}
