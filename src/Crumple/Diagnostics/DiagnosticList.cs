namespace Crumple.Diagnostics;

/// <summary>Collects diagnostics so that all are reported in one go, with repeats counted instead of repeated.</summary>
internal sealed class DiagnosticList
{
    /// <summary>Beyond this many different messages under one code, the rest count as repeats of the last.</summary>
    private const int MostOfOneCode = 20;
    private readonly List<Diagnostic> items = [];
    private readonly Dictionary<(string Code, string Message), int> indexOfMessage = [];
    private readonly Dictionary<(string Code, Severity Severity), (int Count, int Last)> ofCode = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public bool HasErrors { get; private set; }

    public void Error(string code, SourceLocation location, string message, string remedy) => Add(new(Severity.Error, code, location, message, remedy));

    public void Warning(string code, SourceLocation location, string message, string remedy) => Add(new(Severity.Warning, code, location, message, remedy));

    public void Note(string code, SourceLocation location, string message, string remedy) => Add(new(Severity.Note, code, location, message, remedy));

    public void Add(Diagnostic diagnostic)
    {
        HasErrors |= diagnostic.Severity == Severity.Error;
        (int count, int last) = ofCode.GetValueOrDefault((diagnostic.Code, diagnostic.Severity));
        bool repeat = indexOfMessage.TryGetValue((diagnostic.Code, diagnostic.Message), out int index);
        if (repeat || count == MostOfOneCode)
        {
            index = repeat ? index : last;
            items[index] = items[index] with { Count = items[index].Count + diagnostic.Count };
            return;
        }

        ofCode[(diagnostic.Code, diagnostic.Severity)] = (count + 1, items.Count);
        indexOfMessage[(diagnostic.Code, diagnostic.Message)] = items.Count;
        items.Add(diagnostic);
    }
}
