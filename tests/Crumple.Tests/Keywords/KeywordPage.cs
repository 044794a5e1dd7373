using System.Text;
using Crumple.Keywords;

namespace Crumple.Tests.Keywords;

/// <summary>Writes docs/keywords.md from the keyword table.</summary>
internal static class KeywordPage
{
    private const string Introduction = """
        # Keywords

        Every keyword that Crumple reads, with the standing of each field. Any other keyword is an error, unless
        [the last table](#keywords-without-an-entry) says otherwise. [Decks](decks.md) covers formats, parameters and includes.

        | Standing | When the field is not blank, zero or its default |
        |---|---|
        | Honoured | It acts as in LS-DYNA. |
        | Substituted | Something close is used, with a warning. |
        | Without effect | Nothing is said: it tunes LS-DYNA's own algorithms or printing. |
        | Refused | An error, or a warning with `--skip-unsupported`. |

        This page is generated from the reader's table: `CRUMPLE_WRITE_DOCS=1 dotnet test --filter KeywordTableTests`.

        """;

    public static string Write(KeywordTable table)
    {
        StringBuilder page = new(Introduction);
        foreach (var family in table.Keywords.OrderBy(keyword => keyword.Names[0], StringComparer.Ordinal).GroupBy(keyword => keyword.Names[0].Split('_')[0]))
        {
            page.Append("\n## ").Append(family.Key).Append('\n');
            foreach (var alike in family.GroupBy(Describe))
            {
                page.Append('\n').AppendJoin(", ", alike.Select(Names)).Append('\n').Append(alike.Key == "" ? "" : "\n").Append(alike.Key);
            }
        }

        page.Append("\n## Keywords without an entry\n\n| Names that start with | Standing | Why |\n|---|---|---|\n");
        foreach (var groups in table.Groups.GroupBy(group => (group.Standing, group.Why)).OrderBy(groups => groups.Key.Standing).ThenBy(groups => groups.First().Prefix, StringComparer.Ordinal))
        {
            string standing = groups.Key.Standing == Standing.Substituted ? "Skipped with a warning" : Label(groups.Key.Standing);
            page.Append("| ").AppendJoin(", ", groups.Select(group => $"`*{group.Prefix}`")).Append(" | ").Append(standing).Append(" | ").Append(groups.Key.Why).Append(" |\n");
        }

        return page.ToString();
    }

    private static string Names(Keyword keyword) => $"**`*{keyword.Names[0]}`**" + (keyword.Names.Length > 1 ? $" ({string.Join(", ", keyword.Names[1..].Select(name => $"`*{name}`"))})" : "");

    private static string Label(Standing standing) => standing == Standing.WithoutEffect ? "Without effect" : standing.ToString();

    private static string Describe(Keyword keyword)
    {
        IEnumerable<string> fields = keyword.Rules.SelectMany(rule => rule.Layout.Fields).Where(field => field.Name != FieldLayout.Unused)
            .GroupBy(field => (field.Standing, field.Why)).OrderBy(alike => alike.Key.Standing)
            .Select(alike => $"{Label(alike.Key.Standing)}: {string.Join(' ', alike.Select(field => field.Name.ToUpperInvariant()).Distinct())}{(alike.Key.Why == "" ? "" : $" ({alike.Key.Why})")}");
        string options = keyword.OptionNames.Count == 0 ? "" : $"Options: {string.Join(' ', keyword.OptionNames.Select(option => $"`_{option}`"))}";
        return string.Concat(fields.Prepend(options).Append(keyword.Remark).Where(line => line != "").Select(line => $"- {line.Replace("*", "\\*", StringComparison.Ordinal).Replace("`\\*", "`*", StringComparison.Ordinal)}\n"));
    }
}
