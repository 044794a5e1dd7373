namespace Crumple.Contact.Ties;

/// <summary>
/// A failed bond that still carries load: a spring whose force falls in a straight line as it opens, and which unloads towards the origin.
/// It starts out stretched to the force of failure, so the force does not jump.
/// </summary>
/// <param name="Strength">The force at failure; zero while the bond holds.</param>
/// <param name="Start">The stretch at failure.</param>
/// <param name="End">The stretch at which it carries nothing.</param>
/// <param name="Widest">The largest stretch so far.</param>
internal record struct Crack(double Strength, double Start, double End, double Widest)
{
    public readonly bool HasStarted => Strength > 0;

    public readonly bool IsThrough => HasStarted && Widest >= End;

    public Vector3d ForceAt(Vector3d stretch)
    {
        Widest = Math.Max(Widest, stretch.Length);
        return IsThrough ? default : -Strength * (End - Widest) / ((End - Start) * Widest) * stretch;
    }
}
