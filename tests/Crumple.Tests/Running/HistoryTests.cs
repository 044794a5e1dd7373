using System.Globalization;
using Crumple.Output;
using Crumple.Output.Histories;
using Crumple.Output.Plot;
using Crumple.Running;
using Crumple.State;

namespace Crumple.Tests.Running;

public sealed class HistoryTests(HistoryTests.Crash crash) : IClassFixture<HistoryTests.Crash>
{
    private readonly TestRun run = crash.Run;

    [Fact]
    public void RowsComeAtTheFirstCyclePastEachMultipleAndAtTheEnd()
    {
        ResultHistory energy = run.History("energy");
        IReadOnlyList<double> times = energy["time"];
        Assert.Equal(41, times.Count);
        Assert.Equal((0, CrashBox.EndTime), (times[0], times[^1]));
        Assert.All(times.Index(), row => Assert.InRange(row.Item - row.Index * CrashBox.Interval, -1e-12, energy["dt"].Max()));
        Assert.All((string[])["parts", "walls", "reactions", "nodes", "elements"], name => Assert.Equal(times, run.History(name)["time"].Distinct()));
    }

    [Fact]
    public void ForceTimesIntervalIsTheChangeInMomentum()
    {
        ResultHistory parts = run.History("parts");
        double momentum = parts["mass"].Zip(parts["vz"], (mass, speed) => mass * speed).TakeLast(2).Sum();
        double fromWall = Impulse("walls"), fromSupports = Impulse("reactions");
        Assert.InRange(-fromWall, 5, CrashBox.WallMass * CrashBox.WallSpeed);
        Assert.Equal(momentum, fromWall + fromSupports, 1e-8 * fromSupports);
    }

    [Fact]
    public void PartsAndTheWallAddUpToTheModel()
    {
        (ResultHistory energy, ResultHistory parts) = (run.History("energy"), run.History("parts"));
        double wallSpeed = CrashBox.WallSpeed + Impulse("walls") / CrashBox.WallMass;
        Assert.Equal(energy["internal"][^1], parts["internal"].TakeLast(2).Sum(), 1e-9);
        Assert.Equal(energy["kinetic"][^1], parts["kinetic"].TakeLast(2).Sum() + 0.5 * CrashBox.WallMass * wallSpeed * wallSpeed, 1e-6);
        Assert.Equal(CrashBox.Mass, parts["mass"].TakeLast(2).Sum(), 1e-3 * CrashBox.Mass);
    }

    [Fact]
    public void TheSummaryGivesTheWorstImbalanceOfTheRows()
    {
        ResultHistory energy = run.History("energy");
        double[] held = [.. energy["time"].Select((_, row) => energy.Columns.Skip(2).Take(8).Sum(column => energy[column][row]))];
        double worst = held.Zip(energy["external_work"], (now, work) => Math.Abs(now - held[0] - work)).Max() / held.Max();
        Assert.Equal(worst, run.Results.EnergyError, 1e-13);
        Assert.InRange(worst, 1e-12, 0.01);
        Assert.Equal(("completed", "end_time"), (run.Summary.GetProperty("status").GetString(), run.Summary.GetProperty("reason").GetString()));
    }

    [Fact]
    public void TheLastStateOfD3plotIsTheLastRow()
    {
        var reader = new D3plotReader(run.Folder);
        PlotState state = reader.Read(reader.Times.Count - 1);
        ResultHistory top = run.History("nodes").Where("id", CrashBox.Around * CrashBox.Rings + 1);
        Assert.Equal(5, reader.Times.Count);
        Assert.Equal((float)top["z"][^1], state.Positions[CrashBox.Around * CrashBox.Rings].Z);
        Assert.Equal((float)top["vx"][^1], state.Velocities[CrashBox.Around * CrashBox.Rings].X);
        Assert.Equal((float)CrashBox.Thickness, state.Shells[0].Thickness);
    }

    [Fact]
    public void ErodedElementsLeaveTheirPartsMass()
    {
        using var eroding = TestRun.Solve(CrashBox.Deck(), "--set", "FAIL=0.02");
        double lost = (CrashBox.Mass - eroding.History("parts")["mass"].TakeLast(2).Sum()) / (CrashBox.Mass / (CrashBox.Around * CrashBox.Rings));
        Assert.InRange(lost, 0.9, CrashBox.Around * CrashBox.Rings - 1);
        Assert.Equal(Math.Round(lost), lost, 0.1);
    }

    [Fact]
    public void AddedMassIsReportedByPart()
    {
        using var scaled = TestRun.Solve(CrashBox.Deck("*CONTROL_TIMESTEP\n0,0.9,0,0,-0.004"), "--max-cycles", "20");
        double added = scaled.Summary.GetProperty("added_mass").GetDouble();
        Assert.InRange(added, CrashBox.Mass, 10 * CrashBox.Mass);
        Assert.Equal(added, scaled.Summary.GetProperty("parts").EnumerateArray().Sum(part => part.GetProperty("added_mass").GetDouble()), 1e-12);
        Assert.Equal(added + scaled.Results.Mass, scaled.History("parts")["mass"].TakeLast(2).Sum(), 1e-12);
    }

    [Fact]
    public void AStepLongerThanTheIntervalGivesOneRowACycle()
    {
        using var dense = TestRun.Solve(CrashBox.Deck("*DATABASE_GLSTAT\n1e-7"), "--max-cycles", "30");
        Assert.Equal(31, dense.History("energy")["time"].Distinct().Count());
        Assert.Equal(32, File.ReadAllLines(dense.PathOf("energy.csv")).Length);
    }

    [Fact]
    public void WritingRowsAllocatesNothing()
    {
        using var setup = new Setup(LoadedDeck.Read(new(run.DeckPath)), threads: 1, vectorBits: 256);
        using var recorder = new Recorder(setup.Solver);
        recorder.Open(Directory.CreateDirectory(Path.Combine(run.Root, "rows")).FullName);
        setup.Solver.Start();
        long allocated = 0;

        // Between two states of d3plot, and after the first rows have warmed everything up.
        for (Clock clock = setup.Structure.State.Clock; clock.Time < 0.19; setup.Solver.Step(recorder.NextTime))
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            recorder.Write();
            allocated += clock.Time > 0.05 ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public void NumbersReadBackToTheSameDouble()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 60_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue))).Where(double.IsFinite)];
        string path = Path.Combine(run.Root, "numbers.csv");
        using (var file = new CsvFile(path, "value", 0))
        {
            Array.ForEach(values, value => file.Add(value).EndRow());
            file.Flush();
        }

        Assert.Equal(values, File.ReadLines(path).Skip(1).Select(line => double.Parse(line, CultureInfo.InvariantCulture)));
    }

    private double Impulse(string history)
    {
        double[] times = [.. run.History("energy")["time"]];
        ResultHistory rows = run.History(history);
        return rows["time"].Zip(rows["fz"], (time, force) => time == 0 ? 0 : force * (time - times[Array.IndexOf(times, time) - 1])).Sum();
    }

    public sealed class Crash : IDisposable
    {
        internal TestRun Run { get; } = TestRun.Solve(CrashBox.Deck());

        public void Dispose() => Run.Dispose();
    }
}
