namespace Crumple.Output.Histories;

/// <summary>When a history is due: at time zero, and at the first cycle at or past each multiple of its interval.</summary>
internal struct Schedule(double interval)
{
    /// <summary>Times within this share of an interval are one time, as 3 × 0.1 and 0.3 are.</summary>
    private const double Rounding = 1e-9;
    private double multiple, lastTime;
    private long lastCycle = -1;

    public readonly double Interval => interval;

    public readonly bool IsDue(double time) => time >= (multiple - Rounding) * interval;

    public readonly bool WasWrittenAt(long cycle) => lastCycle == cycle;

    /// <summary>A multiple that misses the end time only by rounding is the end time.</summary>
    public readonly double NextTime(double endTime) => (multiple + Rounding) * interval < endTime ? multiple * interval : endTime;

    /// <summary>Notes that rows are written now, and returns the time since the last ones.</summary>
    public double Advance(double time, long cycle)
    {
        double since = time - lastTime;
        (lastTime, lastCycle, multiple) = (time, cycle, Math.Floor(time / interval + Rounding) + 1);
        return since;
    }
}
