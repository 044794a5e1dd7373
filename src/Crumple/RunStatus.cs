namespace Crumple;

/// <summary>How a run ended.</summary>
public enum RunStatus
{
    /// <summary>It reached the end time, or met one of the deck's own criteria.</summary>
    Completed,

    /// <summary>It was stopped, and can be resumed.</summary>
    Stopped,

    /// <summary>The solution could not go on. <see cref="RunResults.Messages"/> say why, and the results so far are kept.</summary>
    Failed,
}
