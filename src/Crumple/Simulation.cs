using System.Globalization;
using Crumple.Modeling;
using Crumple.Running;

namespace Crumple;

/// <summary>
/// A deck that has been read and can be run. It never changes: each <c>With</c> method returns another,
/// and any number of them may run at once in one process, each into a folder of its own.
/// </summary>
public sealed class Simulation
{
    private readonly LoadedDeck deck;

    private Simulation(LoadedDeck deck) => this.deck = deck;

    /// <summary>The deck's title.</summary>
    public string Title => deck.AsRead.Title;

    /// <summary>The warnings and notes from reading the deck.</summary>
    public IReadOnlyList<DeckMessage> Messages => DeckMessage.From(deck.Diagnostics);

    /// <summary>Reads an LS-DYNA keyword deck and the files that it includes.</summary>
    /// <param name="path">The main file.</param>
    /// <param name="skipUnsupported">Leaves out unsupported keywords with a warning, although they affect the answer.</param>
    /// <exception cref="DeckException">The deck is missing or has errors.</exception>
    /// <exception cref="IOException">The system refused a read.</exception>
    public static Simulation Load(string path, bool skipUnsupported = false)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Read(new(Path.GetFullPath(path)) { SkipUnsupported = skipUnsupported });
    }

    /// <summary>Goes on from the last checkpoint in a results folder, to the same bits as an unbroken run.</summary>
    /// <inheritdoc cref="Run"/>
    /// <exception cref="DeckException">The checkpoint is missing or damaged, or the deck has changed.</exception>
    public static RunResults Resume(string folder, RunOptions? options = null, IProgress<RunProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(folder, options, progress, settings => Runner.Resume(folder, settings), cancellationToken);

    /// <summary>The same deck, read again with another value for one of its <c>*PARAMETER</c>s.</summary>
    /// <param name="name">Without the ampersand, in any letter case.</param>
    /// <param name="value">A whole number for an integer parameter.</param>
    /// <exception cref="DeckException">The deck has no such parameter, or has errors with this value.</exception>
    public Simulation WithParameter(string name, double value)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Dictionary<string, string> parameters = new(deck.Recipe.Parameters, StringComparer.OrdinalIgnoreCase) { [name] = value.ToString(CultureInfo.InvariantCulture) };
        return Read(deck.Recipe with { Parameters = parameters });
    }

    /// <summary>The same model with another thickness for all the shells of one part. Other parts that share its section keep theirs.</summary>
    /// <param name="partId">The deck's id of a part of shells.</param>
    /// <param name="thickness">In the deck's units.</param>
    /// <exception cref="ArgumentException">There is no such part of shells, or the thickness is not above zero.</exception>
    public Simulation WithThickness(int partId, double thickness)
    {
        if (!deck.AsRead.Parts.Any(part => part.Id == partId && part.Section is ShellSection))
        {
            throw new ArgumentException(FormattableString.Invariant($"The deck has no part {partId} of shells."), nameof(partId));
        }

        return With(deck.Recipe with { Thicknesses = new Dictionary<int, double>(deck.Recipe.Thicknesses) { [partId] = Positive(thickness) } });
    }

    /// <summary>The same model with another end time.</summary>
    /// <param name="endTime">In the deck's units.</param>
    /// <exception cref="ArgumentException">The time is not above zero.</exception>
    public Simulation WithEndTime(double endTime) => With(deck.Recipe with { EndTime = Positive(endTime) });

    /// <summary>Solves the model on the calling thread and its own workers, and writes the same results folder as <c>crumple run</c>.</summary>
    /// <param name="folder">The results folder.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="progress">Told a few times a second, and at the end.</param>
    /// <param name="cancellationToken">Stops the run, with a checkpoint.</param>
    /// <returns>The results, also of a run that failed: look at <see cref="RunResults.Status"/>.</returns>
    /// <exception cref="DeckException">The model cannot be solved, or the folder holds files that may not be replaced.</exception>
    /// <exception cref="OperationCanceledException">The token stopped the run. If that had begun, it can be resumed.</exception>
    /// <exception cref="IOException">The system refused a read or a write, or another run is writing the folder.</exception>
    public RunResults Run(string folder, RunOptions? options = null, IProgress<RunProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(folder, options, progress, settings => Runner.Start(() => deck, folder, settings), cancellationToken);

    private static Simulation Read(Recipe recipe) => new(DeckException.Translate(() => LoadedDeck.Read(recipe)));

    private static RunResults Solve(string folder, RunOptions? options, IProgress<RunProgress>? progress, Func<RunSettings, Ending> solve, CancellationToken token)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        token.ThrowIfCancellationRequested();
        options ??= new();
        RunSettings settings = new() { Threads = options.Threads, Force = options.Overwrite, Progress = headway => progress?.Report(new(headway)), Cancellation = token };
        Ending ending = DeckException.Translate(() => solve(settings));
        return ending == Ending.Interrupt ? throw new OperationCanceledException(token) : RunResults.Open(folder);
    }

    private static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "It must be finite and above zero.");

    private Simulation With(Recipe recipe) => new(deck with { Recipe = recipe });
}
