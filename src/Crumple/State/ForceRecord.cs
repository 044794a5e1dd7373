namespace Crumple.State;

/// <summary>A force and a moment, summed as an impulse between two rows of a history.</summary>
internal sealed class ForceRecord
{
    private Sums sums = new() { Cycle = -1 };

    /// <summary>Adds to what acts in this cycle. Call it from one thread, in an order that does not depend on threads.</summary>
    /// <param name="clock">The run's clock.</param>
    /// <param name="force">The force.</param>
    /// <param name="moment">The moment.</param>
    /// <param name="scalar">A quantity that is averaged like the force, such as a wall's normal force.</param>
    /// <param name="peak">A quantity whose largest value is kept, such as penetration.</param>
    public void Add(Clock clock, Vector3d force, Vector3d moment = default, double scalar = 0, double peak = 0)
    {
        if (sums.Cycle != clock.Cycle)
        {
            sums.Impulse += sums.TimeLeft * sums.Latest;
            (sums.Latest, sums.Cycle, sums.TimeLeft) = (default, clock.Cycle, 0.5 * clock.NextStep);
        }

        var added = new Resultant(force, moment, scalar);
        sums.Latest += added;
        sums.Impulse += 0.5 * clock.PreviousStep * added;
        sums.Peak = Math.Max(sums.Peak, peak);
    }

    /// <summary>
    /// The mean since the last call, which was <paramref name="interval"/> ago; for an interval of zero, what acts now.
    /// Null if nothing has acted.
    /// </summary>
    public (Resultant Mean, double Peak)? Take(Clock clock, double interval)
    {
        if (sums.Cycle < 0)
        {
            return null;
        }

        bool acting = sums.Cycle == clock.Cycle;
        Resultant impulse = acting ? sums.Impulse : sums.Impulse + sums.TimeLeft * sums.Latest;
        (Resultant, double) taken = (interval > 0 ? 1 / interval * impulse : acting ? sums.Latest : default, sums.Peak);
        sums = acting ? sums with { Impulse = default, Peak = 0 } : new() { Cycle = -1 };
        return taken;
    }

    /// <summary>What acts in this cycle.</summary>
    public Resultant Now(Clock clock) => sums.Cycle == clock.Cycle ? sums.Latest : default;

    public void Archive(StateArchive archive) => archive.Value(ref sums);

    private struct Sums
    {
        public Resultant Impulse, Latest;
        public long Cycle;
        public double TimeLeft, Peak;
    }
}

internal readonly record struct Resultant(Vector3d Force, Vector3d Moment, double Scalar)
{
    public static Resultant operator +(Resultant a, Resultant b) => new(a.Force + b.Force, a.Moment + b.Moment, a.Scalar + b.Scalar);

    public static Resultant operator *(double scale, Resultant a) => new(scale * a.Force, scale * a.Moment, scale * a.Scalar);
}
