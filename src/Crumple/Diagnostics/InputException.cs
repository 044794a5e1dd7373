namespace Crumple.Diagnostics;

/// <summary>The deck, the arguments or the results folder are wrong, and nothing has been changed.</summary>
internal sealed class InputException(IReadOnlyList<Diagnostic> diagnostics) : Exception(diagnostics.First(diagnostic => diagnostic.Severity == Severity.Error).Message)
{
    public InputException(string code, string message, string remedy)
        : this([new(Severity.Error, code, default, message, remedy)])
    {
    }

    /// <summary>At least one is an error.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => diagnostics;

    public static void ThrowIfErrors(DiagnosticList found)
    {
        if (found.HasErrors)
        {
            throw new InputException(found.Items);
        }
    }
}
