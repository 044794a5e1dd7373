namespace Crumple;

/// <summary>Something that the user must know about a deck or a run.</summary>
public sealed class DeckMessage
{
    private readonly Diagnostic diagnostic;

    private DeckMessage(Diagnostic diagnostic) => this.diagnostic = diagnostic;

    /// <summary>Lower-case words with hyphens, such as <c>missing-node</c>, which stay the same in every release.</summary>
    public string Code => diagnostic.Code;

    /// <summary>True if it stopped the run; false for a warning or a note.</summary>
    public bool IsError => diagnostic.Severity == Severity.Error;

    /// <summary>What is wrong, in the deck's own ids.</summary>
    public string Text => diagnostic.Message;

    /// <summary>What to do about it.</summary>
    public string Remedy => diagnostic.Remedy;

    /// <summary>The deck file at fault; null if it concerns none.</summary>
    public string? File => diagnostic.Location.File?.Path;

    /// <summary>The line of that file, counted from 1; 0 if it concerns none.</summary>
    public int Line => diagnostic.Location.Line;

    /// <summary>Several lines, as the command line prints it.</summary>
    public override string ToString() => DiagnosticRenderer.Render(diagnostic);

    internal static DeckMessage[] From(IEnumerable<Diagnostic> diagnostics) => [.. diagnostics.Select(diagnostic => new DeckMessage(diagnostic))];
}
