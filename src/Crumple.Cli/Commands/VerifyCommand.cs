using System.CommandLine;
using Crumple.Cli.Verification;
using Crumple.Diagnostics;

namespace Crumple.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var pattern = new Argument<string?>("PATTERN") { Description = "Runs only the problems whose names contain it", Arity = ArgumentArity.ZeroOrOne };
        var write = new Option<string>("--write") { HelpName = "DIR", Description = "Writes the decks there and prints the command for each problem, instead of running them" };
        var command = new Command("verify", "Runs the shipped verification problems, and prints expected against computed") { pattern, write };
        command.SetAction(parsed =>
        {
            string wanted = parsed.GetValue(pattern) ?? "";
            Problem[] problems = [.. Problems.All.Where(problem => problem.Name.Contains(wanted, StringComparison.OrdinalIgnoreCase))];
            if (problems.Length == 0)
            {
                throw new InputException("bad-argument", $"no problem has '{wanted}' in its name", "Try a part of a name, such as type3, lagrange or shell-shell.");
            }

            return parsed.GetValue(write) is { } folder ? Write(problems, Values.Path(write.Name, folder), terminal) : Verify(problems, terminal);
        });
        return command;
    }

    /// <summary>Prints each problem's figures as it ends, and returns the exit status.</summary>
    public static int Verify(IReadOnlyList<Problem> problems, Terminal terminal)
    {
        CancellationToken interrupt = terminal.ListenForInterrupt();
        var table = new FigureTable(terminal.Output, problems.Max(problem => problem.Name.Length));
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("crumple-verify-");
        try
        {
            ShippedDecks.Verification.Write(ShippedDecks.Verification.Paths, scratch.FullName);
            table.WriteHeader();
            int missed = 0;
            foreach (Problem problem in problems)
            {
                Figure[] figures = problem.Solve(scratch.FullName, interrupt);
                table.Write(problem.Name, figures);
                missed += figures.All(figure => figure.Holds) ? 0 : 1;
            }

            terminal.Output.WriteLine(FormattableString.Invariant($"{Environment.NewLine}{problems.Count - missed} of {problems.Count} problems hold."));
            return missed == 0 ? ExitCode.Done : ExitCode.SolutionFailed;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static int Write(Problem[] problems, string folder, Terminal terminal)
    {
        ShippedDecks.Verification.Write(ShippedDecks.Verification.Paths, folder);
        terminal.Error.WriteLine($"The decks are in '{folder}'. Run them from there:");
        Array.ForEach(problems, problem => terminal.Output.WriteLine(problem.Command));
        return ExitCode.Done;
    }
}
