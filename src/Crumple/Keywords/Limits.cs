namespace Crumple.Keywords;

/// <summary>The limits that docs/decks.md states.</summary>
internal static class Limits
{
    public const int IncludeDepth = 32;

    /// <summary>Files that include each other twice over would otherwise take exponential time within the limit of depth.</summary>
    public const int IncludedFiles = 10_000;

    public const int LineLength = 4096;

    public const int KeywordLength = 120;

    /// <summary>Brackets, signs and parameters that are defined further on, all counted together.</summary>
    public const int ExpressionDepth = 100;

    /// <summary>Sets made of sets, and the like.</summary>
    public const int DefinitionDepth = 100;

    /// <summary>After this many faulty entities, the rest of a keyword is not read.</summary>
    public const int FaultsInKeyword = 1000;
}
