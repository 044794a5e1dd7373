namespace Crumple;

/// <summary>The deck, a checkpoint or the results folder is wrong. Nothing has been changed.</summary>
public sealed class DeckException : Exception
{
    private DeckException(IReadOnlyList<Diagnostic> diagnostics)
        : base(DiagnosticRenderer.Render(diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error)).TrimEnd()) => Messages = DeckMessage.From(diagnostics);

    /// <summary>All the errors, with any warnings.</summary>
    public IReadOnlyList<DeckMessage> Messages { get; }

    internal static TResult Translate<TResult>(Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (InputException exception)
        {
            throw new DeckException(exception.Diagnostics);
        }
    }
}
