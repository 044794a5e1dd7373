using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Crumple.Keywords;

/// <summary>A parameter as a card defines it.</summary>
/// <param name="Name">In capitals.</param>
/// <param name="Type">R, I or C.</param>
/// <param name="Text">A number, an expression or, for C, any text.</param>
/// <param name="Block">The keyword that holds it, which says whether it is local or mutable.</param>
/// <param name="Location">Its value.</param>
internal sealed record Parameter(string Name, char Type, string Text, KeywordBlock Block, SourceLocation Location)
{
    public bool IsLocal => Block.Options.Contains("LOCAL");
}

/// <summary>A deck's parameters. Each is evaluated when first needed, so one may be used before it is defined.</summary>
internal sealed partial class ParameterTable(Deck deck)
{
    private readonly Dictionary<string, List<Parameter>> byName = [];
    private readonly List<Parameter> inOrder = [];
    private readonly Dictionary<Parameter, Quantity?> values = [];
    private readonly HashSet<Parameter> evaluating = [];

    /// <summary>DFLAG of *PARAMETER_DUPLICATION: 1 warn and ignore, 2 warn and accept, 3 error, 4 accept, 5 ignore.</summary>
    public int Duplication { get; set; } = 1;

    public void Define(Parameter parameter)
    {
        List<Parameter> namesakes = byName.TryGetValue(parameter.Name, out List<Parameter>? known) ? known : byName[parameter.Name] = [];
        Parameter? first = namesakes.Find(other => other.IsLocal == parameter.IsLocal && (!other.IsLocal || other.Block.Scope == parameter.Block.Scope));
        if (first is not null && !first.Block.Options.Contains("MUTABLE") && !AcceptsDuplicate(parameter, first))
        {
            return;
        }

        namesakes.Add(parameter with { Text = Override(parameter.Name) ?? parameter.Text });
        inOrder.Add(namesakes[^1]);
    }

    /// <summary>The value that --set gives a name, if any.</summary>
    public string? Override(string name) => deck.Options.Parameters.LastOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value?.Trim();

    /// <summary>Reports the faults of all parameters, used or not, and overrides that name none.</summary>
    public void Finish()
    {
        inOrder.FindAll(parameter => parameter.Type != 'C').ForEach(parameter => ValueOf(parameter, 0));
        bool IsKnown(string name) => byName.ContainsKey(name) || (name == CaseFilter.ParameterName && deck.Scanner.Cases.HasCases);
        foreach (string name in deck.Options.Parameters.Keys.Where(name => deck.Scanner.IsComplete && !IsKnown(name.ToUpperInvariant())))
        {
            deck.Error("unknown-parameter", default, $"--set names the parameter '{name}', which the deck does not define", Remedy(name));
        }
    }

    /// <summary>The value of an expression; null after an error.</summary>
    public Quantity? Evaluate(string text, KeywordBlock block, SourceLocation location, int depth = 0, Parameter? defining = null)
    {
        Quantity Lookup(string name, int nesting) => Find(name.ToUpperInvariant(), block, defining) is { } parameter
            ? ValueOf(parameter, nesting) ?? throw new AbandonedCardException()
            : name.Equals("pi", StringComparison.OrdinalIgnoreCase) ? new(Math.PI, false)
            : throw new ExpressionException("unknown-parameter", $"the parameter '{name}' is not defined", Remedy(name));

        try
        {
            return new Expression(text, Lookup, depth).Evaluate();
        }
        catch (ExpressionException fault)
        {
            deck.Error(fault.Code, location, fault.Message, fault.Remedy);
            return null;
        }
        catch (AbandonedCardException)
        {
            return null;
        }
    }

    /// <summary>Text with each &amp;name, &amp;name^ or &lt;&amp;name&gt; that is a parameter replaced by its value.</summary>
    public string Expand(string text, KeywordBlock block) => !text.Contains('&', StringComparison.Ordinal) ? text : Reference().Replace(text, match =>
        Find(match.Groups["name"].Value.ToUpperInvariant(), block, null) is not { } parameter ? match.Value
        : parameter.Type == 'C' ? parameter.Text : ValueOf(parameter, 0)?.Number.ToString(CultureInfo.InvariantCulture) ?? match.Value);

    [GeneratedRegex(@"<&(?<name>\w+)>|&(?<name>\w+)\^?")]
    private static partial Regex Reference();

    private string Remedy(string name) => byName.Keys.Take(Limits.FaultsInKeyword).FirstOrDefault(known => name.Length is > 3 and < 40 && Spelling.Slips(known, name.ToUpperInvariant()) == 1) is { } close
        ? $"Did you mean {close}?" : "Define it with *PARAMETER; a _LOCAL one reaches only its own file and what that includes.";

    private bool AcceptsDuplicate(Parameter parameter, Parameter first)
    {
        bool accepted = Duplication is 2 or 4;
        if (Duplication == 3 || (Duplication < 3 && parameter.Text != first.Text))
        {
            string message = $"the parameter {parameter.Name} is defined again, and its {(accepted ? "new" : "first")} value is used";
            deck.Report(new(Duplication == 3 ? Severity.Error : Severity.Warning, "duplicate-parameter", parameter.Location, message, "Remove one, or make the first _MUTABLE.")
            {
                Related = (first.Location, "first defined here"),
            });
        }

        return accepted;
    }

    /// <summary>The innermost local parameter, or else the global one; of several, the last before the keyword, or else the first.</summary>
    private Parameter? Find(string name, KeywordBlock block, Parameter? defining)
    {
        List<Parameter> namesakes = byName.GetValueOrDefault(name) ?? [];
        for (Scope? scope = block.Scope; ; scope = scope.Parent)
        {
            List<Parameter> visible = namesakes.FindAll(parameter => parameter != defining && (scope is null ? !parameter.IsLocal : parameter.IsLocal && parameter.Block.Scope == scope));
            if (visible.Count > 0 || scope is null)
            {
                return visible.FindLast(parameter => parameter.Block.Sequence < block.Sequence || (parameter.Block == block && parameter.Location.Line <= defining?.Location.Line)) ?? visible.FirstOrDefault();
            }
        }
    }

    private Quantity? ValueOf(Parameter parameter, int depth)
    {
        if (values.TryGetValue(parameter, out Quantity? known))
        {
            return known;
        }

        if (!evaluating.Add(parameter))
        {
            throw new ExpressionException("circular-definition", $"the parameter {parameter.Name} is defined in terms of itself", "Break the chain of references.");
        }

        double? number = NumberParser.TryParse(Encoding.UTF8.GetBytes(parameter.Text), out double plain) && !IsSum(parameter) ? plain
            : parameter.Text == "" && Override(parameter.Name) is null ? 0 : Evaluate(parameter.Text, parameter.Block, parameter.Location, depth + 1, parameter)?.Number;
        evaluating.Remove(parameter);
        return values[parameter] = number is { } value ? new Quantity(parameter.Type == 'I' ? Math.Truncate(value) : value, parameter.Type == 'I') : null;
    }

    // In a field, 2-3 is 0.002; in an expression it is -1.
    private static bool IsSum(Parameter parameter) => parameter.Block.Keyword.Names[0] == "PARAMETER_EXPRESSION";
}
