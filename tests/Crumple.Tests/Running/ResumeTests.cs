using System.IO.Hashing;

namespace Crumple.Tests.Running;

public sealed class ResumeTests
{
    [Theory]
    [InlineData("--enforce", "penalty")]
    [InlineData("--enforce", "lagrange")]
    [InlineData("--set", "FAIL=0.05")]
    public void AResumedRunLeavesTheFilesOfAnUnbrokenOne(string flag, string value)
    {
        string deck = CrashBox.Deck("*CONTROL_TIMESTEP\n0,0.9,0,0,-0.0018");
        using var unbroken = TestRun.Solve(deck, flag, value, "--end-time", "3");
        using var broken = TestRun.Solve(deck, flag, value, "--end-time", "3", "--max-cycles", "0");
        Assert.Equal(0, broken.Resume("--max-cycles", "333", "--vector-bits", "128"));
        Assert.Equal(0, broken.Resume("--max-cycles", "1100", "--vector-bits", "256"));
        Assert.Equal((RunStatus.Stopped, 1433), (broken.Results.Status, broken.Results.Cycles));
        Assert.Equal(0, broken.Resume("--threads", "2"));
        Assert.Equal(ResultFiles.Lasting(unbroken.Folder), ResultFiles.Lasting(broken.Folder));
    }

    [Theory]
    [InlineData("", "end_time")]
    [InlineData(",77", "criterion")]
    public void ResumingAFinishedRunChangesNothing(string cycleLimit, string reason)
    {
        using var run = TestRun.Solve(CrashBox.Deck().Replace("TERMINATION\n0.8", "TERMINATION\n0.25" + cycleLimit, StringComparison.Ordinal));
        string[] before = ResultFiles.Lasting(run.Folder);
        Assert.Equal(0, run.Resume());
        Assert.Equal(before, ResultFiles.Lasting(run.Folder));
        Assert.Equal(reason, run.Summary.GetProperty("reason").GetString());
    }

    [Fact]
    public void ALaterEndTimeGoesOnAndIsRemembered()
    {
        using var run = TestRun.Solve(CrashBox.Deck(), "--end-time", "0.11");
        Assert.Equal(1, run.Resume("--end-time", "0.05"));
        Assert.Equal(0, run.Resume("--end-time", "0.2", "--max-cycles", "5"));
        Assert.Equal(0, run.Resume());
        Assert.Equal(0.2, run.Results.Time);
        Assert.Equal(11, run.History("energy")["time"].Count);
    }

    [Fact]
    public void ADeckAndItsResultsCanBeMovedTogether()
    {
        using var first = TestRun.Solve(CrashBox.Deck(), "--max-cycles", "5");
        using var second = new TestRun();
        File.Move(first.DeckPath, second.DeckPath, overwrite: true);
        Directory.Move(first.Folder, second.Folder);
        Assert.Equal(0, second.Resume("--max-cycles", "5"));
        Assert.Equal(10, second.Results.Cycles);
    }

    [Theory]
    [InlineData("flipped", "damaged-checkpoint")]
    [InlineData("cut", "damaged-checkpoint")]
    [InlineData("empty", "damaged-checkpoint")]
    [InlineData("newer", "checkpoint-version")]
    [InlineData("longer", "checkpoint-version")]
    [InlineData("no checkpoint", "no-checkpoint")]
    [InlineData("include edited", "deck-changed")]
    [InlineData("no deck", "deck-changed")]
    [InlineData("no history", "damaged-results")]
    [InlineData("no states", "damaged-results")]
    public void WhatCannotBeResumedIsRefusedAndLeftAlone(string harm, string code)
    {
        using var run = new TestRun(CrashBox.Deck("*INCLUDE\nmore.k"));
        (string include, string checkpoint) = (Path.Combine(run.Root, "more.k"), run.PathOf("checkpoint"));
        File.WriteAllText(include, "*KEYWORD\n*DATABASE_HISTORY_NODE\n2\n*END\n");
        Assert.Equal(0, run.Run("--max-cycles", "20"));
        byte[] bytes = File.ReadAllBytes(checkpoint);
        static byte[] Sealed(byte[] contents) => [.. contents, .. XxHash3.Hash(contents)];
        switch (harm)
        {
            case "flipped": File.WriteAllBytes(checkpoint, [.. bytes[..5000], (byte)~bytes[5000], .. bytes[5001..]]); break;
            case "cut": File.WriteAllBytes(checkpoint, bytes[..25]); break;
            case "empty": File.WriteAllBytes(checkpoint, []); break;
            case "newer": File.WriteAllBytes(checkpoint, Sealed([.. bytes[..19], 99, .. bytes[20..^8]])); break;
            case "longer": File.WriteAllBytes(checkpoint, Sealed(bytes)); break;
            case "include edited": File.WriteAllText(include, "*KEYWORD\n*DATABASE_HISTORY_NODE\n3\n*END\n"); break;
            default: File.Delete(harm switch { "no checkpoint" => checkpoint, "no deck" => run.DeckPath, "no history" => run.PathOf("nodes.csv"), _ => run.PathOf("d3plot01") }); break;
        }

        string[] before = ResultFiles.All(run.Folder);
        Assert.Equal(1, run.Resume());
        Assert.Contains($"error[{code}]", run.Error, StringComparison.Ordinal);
        Assert.Equal(before, ResultFiles.All(run.Folder));
    }
}
