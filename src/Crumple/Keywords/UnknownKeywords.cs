namespace Crumple.Keywords;

/// <summary>What is said of a keyword that has no entry in the table.</summary>
internal static class UnknownKeywords
{
    private const string Code = "unsupported-keyword";
    private const int MostSlips = 2;

    /// <summary>
    /// An entry that only notes the id of an unknown material, section or the like. The error then comes where something uses it,
    /// in place of a misleading "not defined", and an unused one in a library of materials only warns.
    /// </summary>
    public static (Keyword Keyword, string[] Options)? StandIn(string name)
    {
        bool Starts(string prefix) => name.StartsWith(prefix, StringComparison.Ordinal);
        Keyword? keyword = Starts("MAT_ADD_") || Starts("MAT_THERMAL") || Starts("MAT_NONLOCAL") ? null
            : Starts("MAT_") ? StandIn(IdSpaces.Materials)
            : Starts("EOS_") ? StandIn(IdSpaces.EquationsOfState)
            : Starts("SECTION_") ? StandIn(IdSpaces.Sections)
            : null;
        return keyword is null ? null : (keyword, name.EndsWith("_TITLE", StringComparison.Ordinal) ? ["TITLE"] : []);
    }

    /// <summary>What to report, without its location; null for a keyword that is without effect.</summary>
    public static Diagnostic? Diagnose(Deck deck, string name)
    {
        KeywordGroup? group = KeywordTable.Instance.GroupOf(name);
        if (group?.Standing == Standing.Substituted)
        {
            string remedy = group.AffectsSolution ? "The solution may differ from LS-DYNA's for this reason."
                : name != group.Prefix && Suggest(name) is { } close && Spelling.Slips(name, close) == 1 ? $"Did you mean *{close}? If not, the solution is not affected." : "The solution is not affected.";
            return new(Severity.Warning, "skipped-keyword", default, $"*{name} is skipped: {group.Why}", remedy);
        }

        return group?.Standing != Standing.WithoutEffect && Describe(name) is var (message, advice) ? deck.Unsupported(Code, default, message, advice) : null;
    }

    private static Keyword StandIn<TValue>(IdSpace<TValue> space) where TValue : class
    {
        void Note(Card card)
        {
            (string message, string remedy) = Describe(card.Name);
            card.Block.Lines = card.Block.Lines.Until(card.Block.Lines.Position);
            if (card.Real("id") <= 0)
            {
                card.Deck.Report(card.Deck.Unsupported(Code, card.Block.Location, message, remedy));
                return;
            }

            card.Deck.Registry(space).Define(card, "id", _ =>
            {
                card.Deck.Report(card.Deck.Indispensable(Code, card.Block.Location, message, remedy));
                throw new AbandonedCardException();
            });
        }

        return new Keyword([space.Noun], Phase.Definitions, Note).Titled().Once().Dimensionless().Card("~id@label -:70");
    }

    private static (string Message, string Remedy) Describe(string name) =>
        KeywordTable.Instance.GroupOf(name) is { } group ? ($"*{name} is not supported: {group.Why}", "Take it out of the model")
        : Suggest(name) is { } close ? ($"*{name} is not a keyword that Crumple reads", $"Did you mean *{close}? Correct it")
        : ($"*{name} is not a keyword that Crumple reads", "Replace it with one from docs/keywords.md");

    /// <summary>The known spelling that is fewest slips of the keyboard away. Numbers are never slips.</summary>
    private static string? Suggest(string name) => KeywordTable.Instance.Keywords
        .SelectMany(keyword => keyword.Names.SelectMany(known => keyword.OptionNames.Select(option => $"{known}_{option}").Prepend(known)))
        .Where(known => Math.Abs(known.Length - name.Length) <= MostSlips && known.Where(char.IsAsciiDigit).SequenceEqual(name.Where(char.IsAsciiDigit)))
        .Select(known => (Name: known, Slips: Spelling.Slips(name, known)))
        .Where(match => match.Slips <= (name.Length < 8 ? 1 : MostSlips)).OrderBy(match => match.Slips).Select(match => match.Name).FirstOrDefault();
}
