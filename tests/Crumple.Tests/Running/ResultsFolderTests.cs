using Crumple.Output;

namespace Crumple.Tests.Running;

public sealed class ResultsFolderTests
{
    private static readonly string[] Short = ["--max-cycles", "3"], Forced = [.. Short, "--force"];

    [Fact]
    public void EarlierResultsAreReplacedOnlyWithForce()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), Short);
        File.WriteAllText(run.PathOf("notes.txt"), "mine");
        File.WriteAllText(run.PathOf("d3plot2024"), "mine");
        string[] before = ResultFiles.All(run.Folder);
        Assert.Equal(1, run.Run(Short));
        Assert.Contains("--force", run.Error, StringComparison.Ordinal);
        Assert.Equal(before, ResultFiles.All(run.Folder));

        File.WriteAllText(run.DeckPath, CrashBox.Deck().Replace("*DATABASE_ELOUT", "*DATABASE_NODOUT", StringComparison.Ordinal));
        Assert.Equal(0, run.Run(Forced));
        Assert.False(File.Exists(run.PathOf("elements.csv")));
        Assert.Equal("minemine", File.ReadAllText(run.PathOf("notes.txt")) + File.ReadAllText(run.PathOf("d3plot2024")));
    }

    [Theory]
    [InlineData("d3plot", false)]
    [InlineData("summary.json", false)]
    [InlineData("checkpoint", false)]
    [InlineData("sections.csv", true)]
    [InlineData("report.html", true)]
    public void AnotherProgramsFileIsNeverReplaced(string name, bool amongResults)
    {
        using TestRun run = amongResults ? TestRun.Solve(CrashBox.Deck(), Short) : new(CrashBox.Deck());
        Directory.CreateDirectory(run.Folder);
        File.WriteAllText(run.PathOf(name), "a week of work");
        string[] before = ResultFiles.All(run.Folder);
        Assert.Equal(1, run.Run(Forced));
        Assert.Contains("foreign-file", run.Error, StringComparison.Ordinal);
        Assert.Equal(before, ResultFiles.All(run.Folder));
    }

    [Fact]
    public void AWrongDeckCostsNoResults()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), Short);
        string[] before = ResultFiles.All(run.Folder);
        File.WriteAllText(run.DeckPath, CrashBox.Deck("*ELEMENT_SHELL\n999,1,1,2,3,9999"));
        Assert.Equal(1, run.Run(Forced));
        Assert.Equal(before, ResultFiles.All(run.Folder));
    }

    [Fact]
    public void TwoRunsCannotWriteOneFolder()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), Short);
        string[] before = ResultFiles.All(run.Folder);
        using (new ResultsFolder(run.Folder))
        {
            Assert.Equal((3, 3), (run.Run(Forced), run.Resume(Short)));
            Assert.Contains("another run is writing", run.Error, StringComparison.Ordinal);
        }

        Assert.Equal(before, ResultFiles.All(run.Folder));
        Assert.Equal(0, run.Resume(Short));
    }

    [Fact]
    public void AFolderThatCannotBeMadeIsTheSystemsRefusal()
    {
        using var run = new TestRun(CrashBox.Deck());
        Assert.Equal(1, run.Command("run", run.DeckPath, "-o", run.DeckPath));
        Assert.Equal(3, run.Command("run", run.DeckPath, "-o", Path.Combine(run.DeckPath, "out")));
    }
}
