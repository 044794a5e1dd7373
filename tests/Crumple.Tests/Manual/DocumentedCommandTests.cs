using System.Globalization;
using Crumple.Tests.Running;

namespace Crumple.Tests.Manual;

/// <summary>Types the commands of a page into an empty folder, one after another.</summary>
[Trait("Category", "Slow")]
public class DocumentedCommandTests
{
    [Fact]
    public void TheReadmeCrushesATubeAndNamesTheTestsThatCiRuns()
    {
        using TestRun run = new();
        string[][] commands = Commands(new("README.md"));
        Assert.Equal(2, commands.Length);

        Type(run, [.. commands[0].Select(word => word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(TestRun.Checkout, word) : word)]);

        Assert.True(File.Exists(Path.Combine(run.Root, "tube-crush.out", "report.html")));
        Assert.Equal(0, RunResults.Open(Path.Combine(run.Root, "tube-crush.out")).Crossings);
        Assert.Contains($"  {string.Join(' ', commands[1])} 2>&1", File.ReadAllText(Path.Combine(TestRun.Checkout, ".ci", "run")));
    }

    [Fact]
    public void TheTutorialGivesTheOutputAndTheFiguresThatItShows()
    {
        using TestRun run = new();
        Page page = new("docs/tutorial.md");

        string said = string.Concat(Commands(page).Select(command => Type(run, command)));

        Assert.All(page.Code("text"), line => Assert.Contains(line, said));
        Assert.True(File.Exists(Path.Combine(run.Root, "thick.out", "vtk", "results.pvd")));
        string[][] designs = [.. page.NamedRows().Where(row => row[0].EndsWith(".out", StringComparison.Ordinal))];
        Assert.Equal(2, designs.Length);
        Assert.All(designs, row =>
        {
            ResultHistory wall = RunResults.Open(Path.Combine(run.Root, row[0])).History("walls").Where("id", 1);
            Assert.Equal(1, wall["normal"].Max() / double.Parse(row[2], CultureInfo.InvariantCulture), 0.02);

            // Folding is chaotic, so any change to the solver's rounding moves the crush by a few percent.
            Assert.Equal(1, -wall["uz"].Min() / double.Parse(row[3], CultureInfo.InvariantCulture), 0.08);
        });
    }

    private static string[][] Commands(Page page) => [.. page.Code("sh").Select(line => line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>The program that the tests were built with stands in for the launcher and the tool. Returns its standard output.</summary>
    private static string Type(TestRun run, string[] command)
    {
        Assert.Matches(@"^(\./)?crumple$", command[0]);
        return ChildProcess.Succeed(run.Root, [.. ChildProcess.Crumple, .. command[1..]]);
    }
}
