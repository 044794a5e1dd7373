namespace Crumple.State;

/// <summary>Where a run is in time. Positions and forces are at <see cref="Time"/>; velocities span the steps on either side.</summary>
internal sealed class Clock
{
    public double Time;

    public long Cycle;

    /// <summary>The step that led here; zero on the first cycle.</summary>
    public double PreviousStep;

    public double NextStep;

    /// <summary>What <see cref="NextStep"/> would be if there were no end time to hit.</summary>
    public double StableStep;

    /// <summary>How long this cycle's forces act.</summary>
    public double Kick => 0.5 * (PreviousStep + NextStep);

    /// <summary>The share of the kick that lies before <see cref="Time"/>.</summary>
    public double ShareBefore => PreviousStep > 0 ? PreviousStep / (PreviousStep + NextStep) : 0;

    public void Archive(StateArchive archive)
    {
        archive.Value(ref Time);
        archive.Value(ref Cycle);
        archive.Value(ref PreviousStep);
        archive.Value(ref NextStep);
        archive.Value(ref StableStep);
    }
}
