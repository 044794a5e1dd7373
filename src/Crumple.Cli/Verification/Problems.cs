namespace Crumple.Cli.Verification;

/// <summary>All verification problems. A new family is a folder of decks in verification/, a class that measures them, and a line here.</summary>
internal static class Problems
{
    public static IReadOnlyList<Problem> All { get; } =
    [
        .. TwoBlocks.All,
        .. Statics.All,
    ];
}
