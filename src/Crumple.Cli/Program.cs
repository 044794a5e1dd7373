using System.Runtime;
using Crumple.Cli;
using Crumple.Diagnostics;

// The runtime notes which methods a run compiles, and next time compiles them ahead on another core. It does without if the folder is read-only.
if (args is ["run", ..])
{
    ProfileOptimization.SetProfileRoot(AppContext.BaseDirectory);
    ProfileOptimization.StartProfile("run.jitprofile");
}

using var interrupt = new Interrupt();
try
{
    return CommandLine.Run(args, new(Console.Out, Console.Error) { Columns = Terminal.ColumnsOfStandardError(), ListenForInterrupt = interrupt.Listen });
}
catch (Exception fault) when (Environment.GetEnvironmentVariable("CRUMPLE_TRACE") != "1")
{
    Console.Error.Write(DiagnosticRenderer.Render(new Diagnostic(Severity.Error, "internal-error", default,
        $"{fault.GetType().Name} in {fault.TargetSite?.DeclaringType?.Name}.{fault.TargetSite?.Name}: {fault.Message}",
        "This is a fault in Crumple. Please report it with the deck, and with what it prints when CRUMPLE_TRACE=1 is set.")));
    return ExitCode.SolutionFailed;
}
