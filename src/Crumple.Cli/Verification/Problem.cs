using Crumple.Modeling;
using Crumple.Running;

namespace Crumple.Cli.Verification;

/// <summary>A quantity of a run, with its exact value and the range that counts as meeting it.</summary>
internal sealed record Figure(string Quantity, double Expected, double Computed, double Low, double High)
{
    /// <summary>What the problem's source reports for its own code, where it gives a number.</summary>
    public double? Published { get; init; }

    public bool Holds => Computed >= Low && Computed <= High;

    /// <summary>Within a share of the exact value.</summary>
    public static Figure Near(string quantity, double expected, double computed, double share, double? published = null) =>
        new(quantity, expected, computed, expected - share * Math.Abs(expected), expected + share * Math.Abs(expected)) { Published = published };

    /// <summary>For an error, whose exact value is zero.</summary>
    public static Figure AtMost(string quantity, double computed, double limit, double? published = null) => new(quantity, 0, computed, 0, limit) { Published = published };
}

/// <summary>One run of a shipped deck, and how it is judged.</summary>
/// <param name="Name">What a pattern is matched against.</param>
/// <param name="Deck">Its path within the verification folder.</param>
/// <param name="Measure">Takes the figures from the results.</param>
internal sealed record Problem(string Name, string Deck, Func<RunResults, IEnumerable<Figure>> Measure)
{
    public Dictionary<string, string> Parameters { get; init; } = [];

    public Enforcement? Enforcement { get; init; }

    /// <summary>The same run, as a user would ask for it in the verification folder.</summary>
    public string Command => string.Join(' ',
    [
        $"crumple run {Deck} -o {Name}.out",
        .. Parameters.Select(parameter => $"--set {parameter.Key}={parameter.Value}"),
        .. Enforcement is { } enforcement ? [$"--enforce {enforcement.ToString().ToLowerInvariant()}"] : Array.Empty<string>(),
    ]);

    /// <summary>Runs it in a folder that holds the decks. A run that fails has one figure, which does not hold.</summary>
    /// <exception cref="OperationCanceledException">It was interrupted.</exception>
    public Figure[] Solve(string folder, CancellationToken interrupt)
    {
        string results = Path.Combine(folder, $"{Name}.out");
        var recipe = new Recipe(Path.Combine(folder, Deck)) { Parameters = Parameters, Enforcement = Enforcement };
        Ending ending = Runner.Start(recipe, results, new() { Threads = 1, Cancellation = interrupt });
        interrupt.ThrowIfCancellationRequested();
        return ending == Ending.Error ? [Figure.AtMost("failed runs", 1, 0)] : [.. Measure(RunResults.Open(results))];
    }
}
