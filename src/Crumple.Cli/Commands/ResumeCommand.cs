using System.CommandLine;
using Crumple.Running;

namespace Crumple.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("resume", "Goes on from the last checkpoint, to the same bits as an unbroken run");
        var results = new FolderArgument(command);
        var solve = new SolveArguments(command);
        command.SetAction(parsed => SolveArguments.Solve(terminal, solve.SettingsOf(parsed), settings => Runner.Resume(results.PathOf(parsed), settings, solve.EndTimeOf(parsed))));
        return command;
    }
}
