using System.CommandLine;
using Crumple.Cli.Commands;
using Crumple.Diagnostics;

namespace Crumple.Cli;

/// <summary>Arguments in, exit status out. Commands throw for what goes wrong, and it is told to the user here.</summary>
internal static class CommandLine
{
    private const string Description = "Solves crash, impact and contact problems from LS-DYNA keyword decks.\n"
        + "LS-DYNA's own spelling works too: crumple i=DECK [ncpu=N] [endtime=T] [ncycle=N]";

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return LsDynaCommand.Matches(arguments) ? LsDynaCommand.Run(arguments, terminal) : Dispatch(arguments is [] ? ["--help"] : arguments, terminal);
        }
        catch (InputException exception)
        {
            return Fail(terminal, ExitCode.WrongInput, exception.Diagnostics);
        }
        catch (InvalidDataException exception)
        {
            return Fail(terminal, ExitCode.WrongInput, "damaged-results", exception.Message, "Put back a good copy of the file, or run the deck again.");
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            return Fail(terminal, ExitCode.SystemRefused, "system-refused", exception.Message,
                "Check the permissions and the free space, and that no other run has the folder. A run that had started goes on with 'crumple resume'.");
        }
        catch (OutOfMemoryException)
        {
            return Fail(terminal, ExitCode.SystemRefused, "out-of-memory", "the model does not fit in memory", "Run it with more memory, or on fewer threads.");
        }
    }

    /// <summary>A new command is a file in Commands and a line here.</summary>
    private static Command Commands(Terminal terminal) => new("crumple", Description)
    {
        RunCommand.Create(terminal),
        CheckCommand.Create(terminal),
        ResumeCommand.Create(terminal),
        ReportCommand.Create(terminal),
        ExportCommand.Create(terminal),
        ExampleCommand.Create(terminal),
        VerifyCommand.Create(terminal),
        new System.CommandLine.Help.HelpOption(),
        new VersionOption(),
    };

    /// <summary>.NET reports a file that has reached the system's limit on size as an argument out of range.</summary>
    private static bool IsRefusal(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value", TargetSite.DeclaringType.Namespace: "System.IO" };

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        ParseResult parsed = Commands(terminal).Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            string command = parsed.CommandResult.Parent is null ? "" : parsed.CommandResult.Command.Name + " ";
            throw new InputException([.. parsed.Errors.Select(error => new Diagnostic(Severity.Error, "bad-argument", default, error.Message, $"See 'crumple {command}--help'."))]);
        }

        return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }

    private static int Fail(Terminal terminal, int status, string code, string message, string remedy) => Fail(terminal, status, [new(Severity.Error, code, default, message, remedy)]);

    private static int Fail(Terminal terminal, int status, IEnumerable<Diagnostic> diagnostics)
    {
        try
        {
            terminal.Error.Write(DiagnosticRenderer.Render(diagnostics));
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            // Standard error may be on the disk that is full. The status still tells.
        }

        return status;
    }
}
