using System.Diagnostics;
using Crumple.Benchmarks.Decks;

namespace Crumple.Benchmarks;

/// <summary>A trial with what was measured of it.</summary>
internal sealed record Row(Trial Trial, Series<CrumpleRun> Ours, Series<PeerRun>? Peer);

/// <summary>Writes the decks into a folder, and runs the trials there.</summary>
/// <param name="keep">Whether to keep the results of runs that finished.</param>
internal sealed class Rounds(string program, OpenRadioss? peer, string folder, bool keep, TextWriter progress)
{
    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    /// <summary>Goes through all the trials in each round, the two programs by turns, so that a slow spell of the machine falls on all alike.</summary>
    public Row[] Run(Trial[] trials, int rounds)
    {
        Dictionary<string, string> decks = trials.Select(trial => trial.Deck).Distinct().ToDictionary(deck => deck, Prepare);
        Dictionary<Trial, Series<PeerRun>> peerRuns = peer is null ? [] : trials.Select(trial => trial.ForPeer).OfType<Trial>().Distinct().ToDictionary(trial => trial, _ => new Series<PeerRun>());
        Row[] rows = [.. trials.Select(trial => new Row(trial, new(), trial.ForPeer is { } shared ? peerRuns.GetValueOrDefault(shared) : null))];

        // The launcher builds on its first call, which must not be timed.
        Usage.Of("build", folder, [program, "--version"]);
        for (int round = 1; round <= rounds; round++)
        {
            HashSet<Series<PeerRun>> taken = [];
            foreach ((int index, (Trial trial, Series<CrumpleRun> ours, Series<PeerRun>? theirs)) in rows.Index())
            {
                Take(ours, $"{index + 1}-crumple", $"round {round}, {trial}", place => CrumpleRun.Measure(program, trial, decks[trial.Deck], place));
                if (theirs is not null && taken.Add(theirs))
                {
                    Take(theirs, $"{index + 1}-peer", $"round {round}, {trial.ForPeer}, peer", place => peer!.Measure(trial, decks[trial.Deck], place));
                }
            }
        }

        return rows;
    }

    private static string FindCheckout(string folder) => File.Exists(Path.Combine(folder, "Crumple.slnx"))
        ? folder
        : FindCheckout(Path.GetDirectoryName(folder) ?? throw new BenchmarkException("Run the benchmark from a checkout of Crumple."));

    /// <summary>Returns the path of a standard deck, an example or the user's own.</summary>
    private string Prepare(string deck)
    {
        if (!StandardDecks.ByName.TryGetValue(deck, out Func<Deck>? generate))
        {
            return new[] { Path.GetFullPath($"{deck}.k", Path.Combine(Checkout, "examples")), Path.GetFullPath(deck, Environment.CurrentDirectory) }.FirstOrDefault(File.Exists)
                ?? throw new BenchmarkException($"'{deck}' is not a file, an example or a suite, nor one of {string.Join(", ", StandardDecks.ByName.Keys)}.");
        }

        string path = Path.Combine(folder, $"{deck}.k");
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        generate().Write(writer);
        return path;
    }

    private void Take<T>(Series<T> series, string name, string label, Func<string, T> measure) where T : Measurement
    {
        progress.Write($"{label}: ");
        var watch = Stopwatch.StartNew();
        series.Take(() =>
        {
            // Each run starts in an empty folder, and one that fails leaves its files to be looked at.
            string place = Path.Combine(folder, name);
            if (Directory.Exists(place))
            {
                Directory.Delete(place, recursive: true);
            }

            T run = measure(Directory.CreateDirectory(place).FullName);
            if (!keep)
            {
                Directory.Delete(place, recursive: true);
            }

            return run;
        });
        progress.WriteLine(series.Failure ?? FormattableString.Invariant($"{watch.Elapsed.TotalSeconds:F1} s"));
    }
}
