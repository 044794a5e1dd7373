namespace Crumple.Contact;

/// <summary>A node that starts, or is, within the thickness of a surface.</summary>
internal readonly record struct Overlap(int Contact, int NodeId, double Depth, Vector3d Point);

/// <summary>A node that a tie does not hold, and why.</summary>
internal readonly record struct UntiedNode(int Contact, int NodeId, string Reason, Vector3d Point);

/// <summary>An edge through a face, by their node ids.</summary>
internal readonly record struct Crossing(int Contact, (int Start, int End) Edge, Modeling.Segment Face, Vector3d Point);

/// <summary>What an audit of the contacts found.</summary>
internal sealed class ContactFindings
{
    public List<Crossing> Crossings { get; } = [];

    public List<Overlap> Overlaps { get; } = [];

    public List<UntiedNode> Untied { get; } = [];

    /// <summary>The penetration that came nearest to what is allowed, over the run so far.</summary>
    public double DeepestPenetration { get; private set; }

    /// <summary>The depth at which that contact would have passed a shell's mid-surface, or sunk a tenth into a solid.</summary>
    public double AllowedPenetration { get; private set; }

    /// <summary>How many crossings these have that earlier findings had not. An edge that was through at the start may slide from face to face.</summary>
    public int NewSince(ContactFindings earlier)
    {
        HashSet<(int, int)> edges = [.. earlier.Crossings.Select(crossing => crossing.Edge)];
        return Crossings.Select(crossing => crossing.Edge).Distinct().Count(edge => !edges.Contains(edge));
    }

    public void NotePenetration(double depth, double allowed)
    {
        if (depth > 0 && depth * AllowedPenetration >= DeepestPenetration * allowed)
        {
            (DeepestPenetration, AllowedPenetration) = (depth, allowed);
        }
    }
}
