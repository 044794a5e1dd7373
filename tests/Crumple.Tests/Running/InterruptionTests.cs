using System.Globalization;

namespace Crumple.Tests.Running;

/// <summary>Real processes, really stopped.</summary>
public sealed class InterruptionTests
{
    private static readonly string[] Flags = ["--end-time", "5", "--threads", "1"];

    /// <summary>Small steps make the run long enough to be caught in the middle.</summary>
    private static readonly string Deck = CrashBox.Deck("*CONTROL_TIMESTEP\n0,0.2");

    private static readonly Lazy<string[]> Unbroken = new(() =>
    {
        using var run = TestRun.Solve(Deck, Flags);
        return ResultFiles.Lasting(run.Folder);
    });

    [Theory]
    [InlineData("600", "checkpoint", 0)]
    [InlineData("600", "d3plot01", 100_000)]
    [InlineData("0.01", "checkpoint", 10_000)]
    public void AKilledRunResumesToTheSameFiles(string checkpointSeconds, string awaited, long bytes)
    {
        using var run = new TestRun(Deck);
        using (ChildProcess child = Start(run, [], "--checkpoint-every", checkpointSeconds))
        {
            child.WaitUntil(() => LengthOf(run.PathOf(awaited)) > bytes);
        }

        Assert.False(File.Exists(run.PathOf("summary.json")));
        AssertResumes(run);
    }

    [SkippableFact]
    public void ATerminatedRunStopsWithACheckpoint()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals to send.");
        using var run = new TestRun(Deck);
        using ChildProcess child = Start(run, []);
        child.WaitUntil(() => LengthOf(run.PathOf("d3plot01")) > 0);
        ChildProcess.Succeed(run.Root, "sh", "-c", "kill -TERM $0", child.Id.ToString(CultureInfo.InvariantCulture));
        Assert.Equal(130, child.Wait());
        Assert.Equal(("stopped", "interrupt"), (run.Summary.GetProperty("status").GetString(), run.Summary.GetProperty("reason").GetString()));
        AssertResumes(run);
    }

    /// <summary>A limit on the size of files cuts a write short in the middle, as a full disk does. The runtime needs a huge file of its own unless told otherwise.</summary>
    [SkippableTheory]
    [InlineData(20)]
    [InlineData(300)]
    public void ARunThatRanOutOfSpaceResumesToTheSameFiles(int kilobytes)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The limit is set by a Linux shell.");
        using var run = new TestRun(Deck);
        using ChildProcess child = Start(run, ["bash", "-c", $"trap '' XFSZ; ulimit -f {kilobytes}; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", "-"], "--checkpoint-every", "0.01");
        Assert.True(child.Wait() == 3, child.Error);
        Assert.Contains("crumple resume", child.Error, StringComparison.Ordinal);
        AssertResumes(run);
    }

    [SkippableFact]
    public void ACheckpointThatDoesNotFitLeavesTheLastOne()
    {
        Skip.IfNot(File.Exists("/dev/full"), "This system has no device that is always full.");
        using var run = TestRun.Solve(Deck, [.. Flags, "--max-cycles", "100"]);
        File.CreateSymbolicLink(run.PathOf("checkpoint.tmp"), "/dev/full");
        Assert.Equal(3, run.Resume("--max-cycles", "100"));
        AssertResumes(run);
    }

    [Fact]
    public void LsDynasSpellingWritesIntoTheCurrentFolder()
    {
        using var run = new TestRun(Deck);
        const string normal = " N o r m a l    t e r m i n a t i o n";
        Assert.Contains(normal, ChildProcess.Succeed(run.Root, [.. ChildProcess.Crumple, "I=deck.k", "NCPU=-1", "memory=20m", "endtime=0.01"]), StringComparison.Ordinal);
        Assert.Equal(0.01, RunResults.Open(run.Root).Time);
        ChildProcess.Succeed(run.Root, [.. ChildProcess.Crumple, "ncycle=7", "i=deck.k", "ncpu=1"]);
        Assert.Equal(7, RunResults.Open(run.Root).Cycles);
        Assert.Equal(normal, File.ReadLines(Path.Combine(run.Root, "run.log")).Last());
        Assert.Equal((1, 1), (run.Command("i=deck.k", "r=d3dump01"), run.Command("ncpu=2")));
    }

    private static ChildProcess Start(TestRun run, string[] wrapper, params string[] flags) =>
        new(run.Root, [.. wrapper, .. ChildProcess.Crumple, "run", "deck.k", "-o", run.Folder, .. Flags, .. flags]);

    private static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : -1;

    private static void AssertResumes(TestRun run)
    {
        Assert.True(run.Resume() == 0, run.Error);
        Assert.Equal(Unbroken.Value, ResultFiles.Lasting(run.Folder));
    }
}
