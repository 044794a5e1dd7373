using System.CommandLine;
using Crumple.Running;

namespace Crumple.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The results folder of a run" };
        var command = new Command("resume", "Goes on from the last checkpoint, to the same bits as an unbroken run") { folder };
        var solve = new SolveArguments(command);
        command.SetAction(parsed => SolveArguments.Solve(terminal, solve.SettingsOf(parsed),
            settings => Runner.Resume(Values.Path(folder.Name, parsed.GetRequiredValue(folder)), settings, solve.EndTimeOf(parsed))));
        return command;
    }
}
