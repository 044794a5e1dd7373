namespace Crumple.Running;

/// <summary>Why a run ended.</summary>
internal enum Ending
{
    EndTime,
    Criterion,
    MaxCycles,
    Interrupt,
    Error,
}
