using System.Globalization;

namespace Crumple.Tests.Running;

public sealed class LibraryTests
{
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    [Fact]
    public async Task DesignsThatRunSideBySideGiveTheBitsOfTheCommandLine()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), "--set", "T=1.5");
        Simulation baseline = Simulation.Load(run.DeckPath), thicker = baseline.WithThickness(1, 1.5).WithThickness(2, 1.5);
        Simulation[] designs = [baseline, thicker, thicker, baseline.WithParameter("t", 1.5)];
        RunResults[] results = await Task.WhenAll(designs.Select((design, i) => Task.Run(() => design.Run(Path.Combine(run.Root, $"design{i}"), OneThread))));
        Assert.All(results[1..], result => Assert.Equal(ResultFiles.Lasting(run.Folder), ResultFiles.Lasting(result.Folder)));
        Assert.Equal(1.5 / CrashBox.Thickness, results[1].Mass / results[0].Mass, 1e-12);

        // The peak is the squash load, which goes with the area of the section.
        Assert.Equal(1.5 / CrashBox.Thickness, results[1].History("walls")["normal"].Max() / results[0].History("walls")["normal"].Max(), 0.05);
    }

    [Fact]
    public void ACancelledRunResumesWithItsChanges()
    {
        using var run = new TestRun(CrashBox.Deck());
        using var cancellation = new CancellationTokenSource();
        Simulation endless = Simulation.Load(run.DeckPath).WithThickness(2, 2 * CrashBox.Thickness).WithEndTime(1e6);
        var progress = new Watcher(now =>
        {
            Assert.Equal(now.Time / 1e6, now.Fraction);
            cancellation.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() => endless.Run(run.Folder, OneThread, progress, cancellation.Token));
        RunResults stopped = run.Results;
        Assert.Equal(RunStatus.Stopped, stopped.Status);
        Assert.Equal(0, run.Resume("--end-time", (stopped.Time + 0.01).ToString(CultureInfo.InvariantCulture), "--max-cycles", "1"));
        RunResults resumed = Simulation.Resume(run.Folder, OneThread);
        Assert.Equal((RunStatus.Completed, stopped.Time + 0.01), (resumed.Status, resumed.Time));
        Assert.Equal(1.5 * CrashBox.Mass, resumed.Mass, 1e-3 * CrashBox.Mass);
    }

    [Fact]
    public void TheCallersCultureChangesNothing()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), "--set", "T=1.5", "--end-time", "0.1");
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator, commas.NumberFormat.NegativeSign) = (",", ".", "−");
        (CultureInfo own, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, commas);
        try
        {
            RunResults results = Simulation.Load(run.DeckPath).WithParameter("T", 1.5).WithEndTime(0.1).Run(Path.Combine(run.Root, "commas"), OneThread);
            Assert.Equal(ResultFiles.Lasting(run.Folder), ResultFiles.Lasting(results.Folder));
        }
        finally
        {
            CultureInfo.CurrentCulture = own;
        }
    }

    [Fact]
    public void MistakesAreNamed()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), "--max-cycles", "1");
        Simulation simulation = Simulation.Load(run.DeckPath);
        Assert.Throws<ArgumentException>(() => simulation.WithThickness(3, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => simulation.WithThickness(1, double.NaN));
        Assert.Throws<DeckException>(() => simulation.WithParameter("NOSUCH", 1));
        Assert.Equal("results-exist", Assert.Single(Assert.Throws<DeckException>(() => simulation.Run(run.Folder)).Messages).Code);
        Assert.Contains("normal", Assert.Throws<ArgumentException>(() => run.History("walls")["force"]).Message, StringComparison.Ordinal);
        Assert.Empty(run.History("sections")["fx"]);
        Assert.Throws<InvalidDataException>(() => RunResults.Open(run.Root));
    }

    private sealed class Watcher(Action<RunProgress> watch) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => watch(value);
    }
}
