using System.Text.Json;
using Crumple.Cli;

namespace Crumple.Tests;

/// <summary>A deck in a temporary folder, run through the command line in this process, on one thread unless the flags say otherwise.</summary>
/// <example><c>using var run = TestRun.Solve(deck); run.History("walls").Where("id", 1)["normal"].Max()</c></example>
internal sealed class TestRun : IDisposable
{
    /// <summary>Writes the deck, and runs nothing yet.</summary>
    public TestRun(string deck = "") => File.WriteAllText(DeckPath, deck);

    /// <summary>The checkout that the tests were built from.</summary>
    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    public string Root { get; } = Directory.CreateTempSubdirectory("crumple-test-").FullName;

    public string DeckPath => Path.Combine(Root, "deck.k");

    /// <summary>The results folder.</summary>
    public string Folder => Path.Combine(Root, "out");

    /// <summary>The standard output of the last command.</summary>
    public string Output { get; private set; } = "";

    /// <summary>The standard error of the last command.</summary>
    public string Error { get; private set; } = "";

    public RunResults Results => RunResults.Open(Folder);

    public JsonElement Summary => JsonElement.Parse(File.ReadAllBytes(PathOf("summary.json")));

    /// <summary>Runs a deck, and fails the test unless the exit status is 0.</summary>
    public static TestRun Solve(string deck, params string[] flags)
    {
        var run = new TestRun(deck);
        if (run.Run(flags) is not 0 and var status)
        {
            run.Dispose();
            Assert.Fail($"The run ended with status {status}:\n{run.Error}");
        }

        return run;
    }

    /// <summary>Returns the exit status of <c>crumple run</c>.</summary>
    public int Run(params string[] flags) => Command(["run", DeckPath, "-o", Folder, .. OnOneThread(flags)]);

    /// <summary>Returns the exit status of <c>crumple resume</c>.</summary>
    public int Resume(params string[] flags) => Command(["resume", Folder, .. OnOneThread(flags)]);

    /// <summary>Returns the exit status of any command.</summary>
    public int Command(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int status = CommandLine.Run(arguments, new(output, error));
        (Output, Error) = (output.ToString(), error.ToString());
        return status;
    }

    public ResultHistory History(string name) => Results.History(name);

    /// <summary>Of a file in the results folder.</summary>
    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static string[] OnOneThread(string[] flags) => flags.Contains("--threads") ? flags : [.. flags, "--threads", "1"];

    private static string FindCheckout(string folder) => File.Exists(Path.Combine(folder, "Crumple.slnx")) ? folder : FindCheckout(Path.GetDirectoryName(folder)!);
}
