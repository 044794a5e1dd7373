using Crumple.Solvers;
using Crumple.State;

namespace Crumple.Running;

/// <summary>How fast a run has been going of late, since the step and the work of contact change as a crash goes on.</summary>
internal sealed class Pace(ISolver solver)
{
    /// <summary>The pace is taken over about this share of the run so far.</summary>
    private const double Memory = 0.2;
    private readonly Clock clock = solver.Structure.State.Clock;
    private double lastSeconds, lastTime = solver.Structure.State.Clock.Time, seconds, time, cycles;
    private long lastCycle = solver.Structure.State.Clock.Cycle;

    /// <param name="now">Seconds since the loop began.</param>
    /// <param name="energyError">So far.</param>
    public Headway Measure(double now, double energyError)
    {
        double kept = Math.Exp(-(now - lastSeconds) / (Memory * now + 1));
        (seconds, time, cycles) = (kept * seconds + now - lastSeconds, kept * time + clock.Time - lastTime, kept * cycles + clock.Cycle - lastCycle);
        (lastSeconds, lastTime, lastCycle) = (now, clock.Time, clock.Cycle);
        double work = cycles * solver.Structure.State.Model.Mesh.ElementCount;
        return new()
        {
            Time = clock.Time,
            EndTime = solver.EndTime,
            Cycles = clock.Cycle,
            Step = clock.StableStep,
            EnergyError = energyError,
            TimeLeft = time > 0 ? TimeSpan.FromSeconds(Math.Clamp((solver.EndTime - clock.Time) * seconds / time, 0, int.MaxValue)) : null,
            NanosecondsPerElementCycle = solver.IsStatic || work == 0 ? 0 : 1e9 * seconds / work,
            Remark = solver.Progress,
        };
    }
}
