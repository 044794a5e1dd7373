namespace Crumple.State;

/// <summary>The energies that are accumulated from forces. Kinetic, internal and hourglass energy are held by nodes and elements.</summary>
internal enum Account
{
    Contact,
    Friction,
    Damping,
    Wall,
    Eroded,

    /// <summary>Stored in joints and other springs that are not elements; reported as internal energy.</summary>
    Internal,
    ExternalWork,
}

/// <summary>The power of some forces against the velocities before and after a kick.</summary>
internal record struct Power(double Before, double After)
{
    public static Power operator +(Power a, Power b) => new(a.Before + b.Before, a.After + b.After);

    /// <summary>Of one force on one slot.</summary>
    [MethodImpl(Inline)]
    public static Power Of(Nodes nodes, int slot, Vector3d force) => new(Vector3d.Dot(force, nodes.Velocity[slot]), Vector3d.Dot(force, nodes.NextVelocity[slot]));
}

/// <summary>
/// Books each force's work exactly as it changes the kinetic energy, in the halves of the kick before and after the present time,
/// so that the balance holds at a row's time even across an impact. Book from one thread, with totals that do not depend on threads.
/// </summary>
internal sealed class EnergyLedger(Clock clock)
{
    private readonly double[] untilNow = new double[(int)Account.ExternalWork + 1], afterNow = new double[(int)Account.ExternalWork + 1];

    /// <summary>Up to the present time.</summary>
    public double this[Account account] => untilNow[(int)account];

    /// <summary>How much the power of all that was booked in this cycle rose over the kick.</summary>
    public double PowerRise { get; private set; }

    /// <summary>The implicit solver sums the work of all forces itself, and meanwhile <see cref="Book"/> does nothing.</summary>
    public bool IsPaused { get; set; }

    /// <summary>Books the power that forces put into the model: as work done if they are external, else as negative energy absorbed.</summary>
    public void Book(Account account, Power power)
    {
        power = IsPaused ? default : power;
        double sign = account == Account.ExternalWork ? 1 : -1, now = power.Before + clock.ShareBefore * (power.After - power.Before);
        PowerRise += power.After - power.Before;
        untilNow[(int)account] += sign * 0.25 * clock.PreviousStep * (power.Before + now);
        afterNow[(int)account] += sign * 0.25 * clock.NextStep * (now + power.After);
    }

    public void Add(Account account, double energy) => untilNow[(int)account] += energy;

    /// <summary>Forgets the half of the kick that lies ahead, when another solver takes over.</summary>
    public void DropPending()
    {
        Array.Clear(afterNow);
        PowerRise = 0;
    }

    /// <summary>Called as time moves on.</summary>
    public void Advance()
    {
        PowerRise = 0;
        for (int account = 0; account < untilNow.Length; account++)
        {
            untilNow[account] += afterNow[account];
            afterNow[account] = 0;
        }
    }

    public void Archive(StateArchive archive)
    {
        archive.Values<double>(untilNow);
        archive.Values<double>(afterNow);
        PowerRise = archive.Exchange(PowerRise);
    }
}
