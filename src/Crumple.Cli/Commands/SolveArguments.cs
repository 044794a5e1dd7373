using System.CommandLine;
using Crumple.Diagnostics;
using Crumple.Running;

namespace Crumple.Cli.Commands;

/// <summary>The arguments that say how to solve, for <c>run</c> and <c>resume</c>.</summary>
internal sealed class SolveArguments
{
    public const int MostThreads = 1024;

    /// <summary>How the launchers of Open MPI, MPICH and Slurm tell a process that it is one of several.</summary>
    private static readonly string[] RankCountVariables = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];
    private readonly Option<string> threads = new("--threads") { HelpName = "N", Description = "Default: the cores available" };
    private readonly Option<string> ranks = new("--ranks") { HelpName = "N", Description = "The number of processes; this build runs on one" };
    private readonly Option<string> vectorBits = new("--vector-bits") { Description = "Default: the widest that the processor has" };
    private readonly Option<string> endTime = new("--end-time") { HelpName = "T", Description = "Overrides the deck's end time" };
    private readonly Option<string> maxCycles = new("--max-cycles") { HelpName = "N", Description = "Stops after N cycles, with a checkpoint" };
    private readonly Option<string> checkpoints = new("--checkpoint-every") { HelpName = "SECONDS", Description = "Default: 600" };

    public SolveArguments(Command command)
    {
        vectorBits.AcceptOnlyFromAmong("128", "256", "512");
        Array.ForEach<Option>([threads, ranks, vectorBits, endTime, maxCycles, checkpoints], command.Add);
    }

    /// <summary>Solves with the log and the progress on the terminal, and returns the exit status.</summary>
    public static int Solve(Terminal terminal, RunSettings settings, Func<RunSettings, Ending> solve)
    {
        if (RankCountVariables.Any(name => Environment.GetEnvironmentVariable(name) is not (null or "" or "1")))
        {
            throw OneProcessOnly();
        }

        using var display = new ProgressDisplay(terminal.Error, terminal.Columns);
        return ExitCode.Of(solve(settings with { Echo = display.Say, Progress = display.Report, Cancellation = terminal.ListenForInterrupt() }));
    }

    public double? EndTimeOf(ParseResult parsed) => Values.Positive(endTime.Name, parsed.GetValue(endTime));

    public RunSettings SettingsOf(ParseResult parsed)
    {
        long? Count(Option<string> option, long least, long most = long.MaxValue) => Values.Count(option.Name, parsed.GetValue(option), least, most);
        var defaults = new RunSettings();
        return Count(ranks, 1) > 1 ? throw OneProcessOnly() : new()
        {
            Threads = (int?)Count(threads, 1, MostThreads) ?? defaults.Threads,
            VectorBits = (int?)Count(vectorBits, 1) ?? defaults.VectorBits,
            MaxCycles = Count(maxCycles, 0) ?? defaults.MaxCycles,
            CheckpointSeconds = Values.Positive(checkpoints.Name, parsed.GetValue(checkpoints)) ?? defaults.CheckpointSeconds,
        };
    }

    private static InputException OneProcessOnly() =>
        new("ranks-unsupported", "this build of Crumple runs on one process", "Start it once, without --ranks or mpirun, and use --threads for the cores of the machine.");
}
