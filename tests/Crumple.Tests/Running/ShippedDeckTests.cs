using Crumple.Cli.Commands;
using Crumple.Cli.Verification;

namespace Crumple.Tests.Running;

public class ShippedDeckTests
{
    public static TheoryData<string> Examples => [.. ExampleCommand.Names];

    [Fact]
    public void EveryVerificationProblemHoldsAndThePageListsIt()
    {
        using var run = new TestRun();
        string path = Path.Combine(TestRun.Checkout, "docs", "verification.md"), page = File.ReadAllText(path);

        int status = run.Command("verify");

        string table = run.Output.ReplaceLineEndings("\n");
        int start = page.LastIndexOf("| Problem ", StringComparison.Ordinal);
        if (Environment.GetEnvironmentVariable("CRUMPLE_WRITE_DOCS") == "1")
        {
            File.WriteAllText(path, page = page[..start] + table);
        }

        Assert.True(status == 0, table);
        Assert.True(WithoutComputed(page[start..]) == WithoutComputed(table), "docs/verification.md is out of date; run this test with CRUMPLE_WRITE_DOCS=1.");

        // The last digits of an error depend on the system's mathematical library.
        static string WithoutComputed(string text) => string.Join('\n', text.Split('\n').Select(line => string.Join('|', line.Split('|').Where((_, column) => column != 4))));
    }

    [Fact]
    public void TheReadmeCountsTheProblems() => Assert.Contains($"All {Problems.All.Count} [problems]", new Manual.Page("README.md").Text);

    [Theory]
    [InlineData(1.2)]
    [InlineData(double.NaN)]
    public void AFigureThatMissesFailsTheCommand(double computed)
    {
        using StringWriter output = new();

        int status = VerifyCommand.Verify([new("wrong", "two-blocks/type8.k", _ => [Figure.Near("force", 1, computed, 0.1)])], new(output, output));

        Assert.Equal(2, status);
        Assert.Contains("MISS", output.ToString());
    }

    [Fact]
    public void AWrittenProblemRunsByItsPrintedCommand()
    {
        using var run = new TestRun();
        Assert.Equal(0, run.Command("verify", "type5-lagrange-shell-shell", "--write", run.Folder));
        string[] words = run.Output.Trim().Split(' ')[1..];

        Assert.Equal(0, run.Command([.. words.Select(word => word.EndsWith(".k", StringComparison.Ordinal) || word.EndsWith(".out", StringComparison.Ordinal) ? run.PathOf(word) : word)]));
        Assert.Contains("3 parts", run.Output + run.Error);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void AnExampleIsListedWrittenAndStartsWithoutAWarning(string name)
    {
        using var run = new TestRun();
        Assert.Equal(0, run.Command("example"));
        Assert.Contains(name, run.Output);
        Assert.Equal(0, run.Command("example", name, "-o", run.Root));

        Assert.Equal(0, run.Command("run", run.Output.Trim(), "-o", run.Folder, "--max-cycles", "300", "--threads", "1"));
        Assert.Empty(run.Results.Messages);
    }

    [Theory]
    [InlineData("front-frame", true)]
    [InlineData("tube-crush", false)]
    public void CheckListsTheMassThatNoElementHas(string name, bool hasPointMass)
    {
        using var run = new TestRun();

        Assert.Equal(0, run.Command("check", Path.Combine(TestRun.Checkout, "examples", $"{name}.k")));
        Assert.Equal(hasPointMass ? ["420  point masses and stated inertias"] : [], run.Output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Contains("point masses")));
    }

    [Fact]
    public void AnExampleReplacesNothing()
    {
        using var run = new TestRun();
        string mesh = Path.Combine(Directory.CreateDirectory(Path.Combine(run.Root, "meshes")).FullName, "tube-crush.k");
        File.WriteAllText(mesh, "mine");

        Assert.Equal(1, run.Command("example", "tube-crush", "-o", run.Root));
        Assert.Equal("mine", File.ReadAllText(mesh));
        Assert.False(File.Exists(Path.Combine(run.Root, "tube-crush.k")));
    }

    [Theory]
    [InlineData("example")]
    [InlineData("verify")]
    public void AnUnknownNameIsRefused(string command)
    {
        using var run = new TestRun();

        Assert.Equal(1, run.Command(command, "../nothing"));
        Assert.Contains("bad-argument", run.Error);
    }
}
