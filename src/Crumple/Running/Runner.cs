using System.Diagnostics;
using Crumple.Output;

namespace Crumple.Running;

/// <summary>Starts and resumes runs. Nothing in a folder is changed until the deck, and the checkpoint, are known to be good.</summary>
/// <remarks>Both throw <see cref="InputException"/> for what the user must mend, and <see cref="IOException"/> when the system refuses.</remarks>
internal static class Runner
{
    public static Ending Start(Recipe recipe, string path, RunSettings settings) => Start(() => LoadedDeck.Read(recipe), path, settings);

    public static Ending Start(Func<LoadedDeck> readDeck, string path, RunSettings settings)
    {
        var watch = Stopwatch.StartNew();

        // Once before the reading, which can take long, and again when no other run can change the answer.
        ResultsFolder.CheckFree(path, settings.Force);
        using var setup = new Setup(readDeck(), settings.Threads, settings.VectorBits);
        using var folder = new ResultsFolder(path);
        ResultsFolder.CheckFree(path, settings.Force);
        using var run = new Run(setup, folder, settings, watch);
        run.Begin();
        return run.Solve();
    }

    /// <param name="path">The results folder.</param>
    /// <param name="settings">They need not be those of the first run.</param>
    /// <param name="endTime">Replaces the one that the run had.</param>
    public static Ending Resume(string path, RunSettings settings, double? endTime = null)
    {
        var watch = Stopwatch.StartNew();
        string checkpointPath = Path.Combine(path, ResultsFolder.CheckpointName);
        if (!File.Exists(checkpointPath))
        {
            throw new InputException("no-checkpoint", $"there is no checkpoint in '{path}'", "Name the results folder of a run, or start one with 'crumple run'.");
        }

        using var folder = new ResultsFolder(path);
        using Stream checkpoint = CheckpointFile.Open(checkpointPath);
        CheckpointHeader header = CheckpointHeader.Read(checkpoint);
        using var setup = new Setup(header.ReadDeck(path), settings.Threads, settings.VectorBits);
        using var run = new Run(setup, folder, settings, watch);
        run.Restore(header, checkpoint, endTime);
        return run.Solve();
    }
}
