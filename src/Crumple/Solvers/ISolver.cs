using Crumple.Elements;
using Crumple.State;

namespace Crumple.Solvers;

/// <summary>Where the time of the loop went, in seconds.</summary>
internal sealed class SolverTimes
{
    public double Elements { get; set; }

    public double Contact { get; set; }
}

/// <summary>
/// A solver, as whoever runs it sees it. After <see cref="Start"/> and after each <see cref="Step"/> the structure holds a whole
/// state at the clock's time, which may be written out or saved. Both throw <see cref="SolutionFailedException"/>.
/// </summary>
internal interface ISolver
{
    Structure Structure { get; }

    /// <summary>The last step hits it exactly.</summary>
    double EndTime { get; set; }

    /// <summary>True while states are equilibria, so that a history's force is that of the state and not a mean.</summary>
    bool IsStatic { get; }

    /// <summary>Set when one of the deck's own criteria ends the run: what was met.</summary>
    string? MetCriterion { get; }

    double AddedMass { get; }

    /// <summary>The element with the smallest stable step; its group is negative if there is none.</summary>
    ElementPlace Governing { get; }

    SolverTimes Times { get; }

    /// <summary>A few words on how the last step went, for the progress line; empty if there is nothing to say.</summary>
    string Progress { get; }

    /// <summary>Computes the state at time zero. A restored solver is not started.</summary>
    void Start();

    /// <param name="nextOutput">A quasi-static step lands on it rather than pass it.</param>
    void Step(double nextOutput);

    /// <summary>Saves or restores the solver and its structure.</summary>
    void Archive(StateArchive archive);
}
