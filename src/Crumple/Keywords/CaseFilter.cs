namespace Crumple.Keywords;

/// <summary>Keeps, of a deck with *CASE, the keywords of the one case that <c>--set CASE=id</c> chooses.</summary>
internal sealed class CaseFilter(Deck deck)
{
    public const string ParameterName = "CASE";
    private readonly HashSet<int> open = [], active = [];
    private readonly SortedSet<int> cases = [], subcases = [];
    private SourceLocation first;

    /// <summary>Whether the deck has any.</summary>
    public bool HasCases => first.File is not null;

    private int Chosen => int.TryParse(deck.Parameters.Override(ParameterName), out int id) ? id : 0;

    /// <summary>A case, which takes the blocks of its own number and of its subcases.</summary>
    public void Define(int id, IEnumerable<int> members)
    {
        cases.Add(id);
        active.UnionWith(id == Chosen ? members : []);
    }

    /// <summary>Whether a keyword is to be read. *CASE_BEGIN_n and *CASE_END_n are taken care of here.</summary>
    public bool Keeps(KeywordLine line, SourceLocation location)
    {
        int? begun = NumberAfter("CASE_BEGIN_", line.Name), ended = NumberAfter("CASE_END_", line.Name), own = NumberAfter("CID=", line.Rest);
        if ((begun ?? ended ?? own) is int subcase)
        {
            subcases.Add(subcase);
        }

        if (!HasCases && (subcases.Count > 0 || line.Name == "CASE"))
        {
            first = location;
        }

        open.UnionWith(begun is { } begin ? [begin] : []);
        open.ExceptWith(ended is { } end ? [end] : []);
        return (begun ?? ended) is null && (own is { } id ? IsActive(id) : open.Count == 0 || open.Any(IsActive));
    }

    /// <summary>False, after an error, if the deck has cases and none of them is chosen.</summary>
    public bool Finish()
    {
        SortedSet<int> choices = cases.Count > 0 ? cases : subcases;
        if (HasCases && !choices.Contains(Chosen))
        {
            deck.Error("case-not-chosen", first, $"one run solves one case, and the deck has the cases {string.Join(", ", choices)}", $"Choose one, as in --set {ParameterName}={choices.Min}.");
            return false;
        }

        return true;
    }

    private static int? NumberAfter(string prefix, string text) => text.StartsWith(prefix, StringComparison.Ordinal) && int.TryParse(text.AsSpan(prefix.Length), out int number) ? number : null;

    private bool IsActive(int subcase) => subcase == Chosen || active.Contains(subcase);
}
