namespace Crumple.Diagnostics;

/// <summary>The solution cannot go on: an inverted element, a collapsed step, a non-finite value, no convergence.</summary>
internal sealed class SolutionFailedException(string code, SourceLocation location, string message, string remedy) : Exception(message)
{
    public Diagnostic Diagnostic { get; } = new(Severity.Error, code, location, message, remedy);
}
