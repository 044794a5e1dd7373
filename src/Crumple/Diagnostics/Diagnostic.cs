namespace Crumple.Diagnostics;

internal enum Severity
{
    Note,
    Warning,
    Error,
}

/// <summary>Something the user must know about a deck or a run.</summary>
/// <param name="Severity">An error stops the run.</param>
/// <param name="Code">Lower-case words with hyphens, such as <c>missing-node</c>. Scripts match on it, so it never changes.</param>
/// <param name="Location">The field at fault.</param>
/// <param name="Message">What is wrong, in the deck's own ids.</param>
/// <param name="Remedy">What to do about it.</param>
internal sealed record Diagnostic(Severity Severity, string Code, SourceLocation Location, string Message, string Remedy)
{
    /// <summary>Another place that matters, such as a first definition.</summary>
    public (SourceLocation Location, string Label)? Related { get; init; }

    /// <summary>How many times it was met; the location is the first.</summary>
    public int Count { get; init; } = 1;
}
