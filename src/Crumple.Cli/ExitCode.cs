using Crumple.Running;

namespace Crumple.Cli;

internal static class ExitCode
{
    public const int Done = 0, WrongInput = 1, SolutionFailed = 2, SystemRefused = 3, Interrupted = 130;

    public static int Of(Ending ending) => ending switch { Ending.Error => SolutionFailed, Ending.Interrupt => Interrupted, _ => Done };
}
