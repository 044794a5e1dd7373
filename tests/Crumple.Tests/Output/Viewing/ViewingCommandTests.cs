using Crumple.Cli;

namespace Crumple.Tests.Output.Viewing;

public sealed class ViewingCommandTests : IDisposable
{
    private readonly SampleResults results = new();

    public void Dispose() => results.Dispose();

    [Theory]
    [InlineData("report.html", "report")]
    [InlineData("vtk/results.pvd", "export", "--vtk")]
    public void ACommandReplacesItsOwnFileAndNoOther(string name, params string[] words)
    {
        string path = Path.GetFullPath(results.PathOf(name));
        Assert.Contains("no-results", Run(words, status: 1), StringComparison.Ordinal);

        results.WithStates(2);
        Assert.Equal(path, Run(words, status: 0).Trim());
        Assert.Equal(path, Run(words, status: 0).Trim());

        File.WriteAllText(path, "my notes");
        Assert.Contains("foreign-file", Run(words, status: 1), StringComparison.Ordinal);
        Assert.Equal("my notes", File.ReadAllText(path));
    }

    [Fact]
    public void ADamagedD3plotIsAWarningForTheReportAndAnErrorForTheExport()
    {
        results.With("d3plot", "not one");
        Assert.Contains("damaged-results", Run(["report"], status: 0), StringComparison.Ordinal);
        Assert.Contains("damaged-results", Run(["export", "--vtk"], status: 1), StringComparison.Ordinal);
    }

    private string Run(string[] words, int status)
    {
        using var text = new StringWriter();
        Assert.Equal(status, CommandLine.Run([.. words, results.Folder], new(text, text)));
        return text.ToString();
    }
}
