using System.CommandLine;
using Crumple.Diagnostics;
using Crumple.Modeling;
using Crumple.Running;

namespace Crumple.Cli.Commands;

/// <summary>The arguments that say which model is meant, for <c>run</c> and <c>check</c>.</summary>
internal sealed class DeckArguments
{
    private readonly Argument<string> deck = new("DECK") { Description = "The main file of an LS-DYNA keyword deck" };
    private readonly Option<string[]> set = new("--set") { HelpName = "NAME=VALUE", Description = "Overrides a *PARAMETER; repeatable" };
    private readonly Option<string> enforce = new("--enforce") { Description = "Overrides the deck for every sliding contact" };
    private readonly Option<bool> skip = new("--skip-unsupported") { Description = "Leaves out unsupported keywords with a warning, although they affect the answer" };

    public DeckArguments(Command command)
    {
        enforce.AcceptOnlyFromAmong("penalty", "lagrange");
        command.Add(deck);
        Array.ForEach<Option>([set, enforce, skip], command.Add);
    }

    public Recipe RecipeOf(ParseResult parsed)
    {
        Dictionary<string, string> parameters = new(StringComparer.OrdinalIgnoreCase);
        foreach (string assignment in parsed.GetValue(set) ?? [])
        {
            (string name, string value) = assignment.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var left, not "" and var right] ? (left, right)
                : throw new InputException("bad-argument", $"--set takes NAME=VALUE, not '{assignment}'", "Write it like --set thickness=1.5.");
            parameters[name] = value;
        }

        return new(Values.Path("DECK", parsed.GetRequiredValue(deck)))
        {
            Parameters = parameters,
            SkipUnsupported = parsed.GetValue(skip),
            Enforcement = parsed.GetValue(enforce) switch { "penalty" => Enforcement.Penalty, "lagrange" => Enforcement.Lagrange, _ => null },
        };
    }
}
