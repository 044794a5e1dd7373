using Crumple.State;

namespace Crumple.Contact.Static;

internal enum TouchKind : byte
{
    /// <summary>The mean gap over the faces round a vertex.</summary>
    Area,
    Node,
    Edge,
}

/// <summary>A place where two surfaces touch or soon may: what a row of quasi-static contact is made from, with its history.</summary>
internal struct Touch
{
    public TouchKind Kind;

    /// <summary>A vertex, or an edge.</summary>
    public int Owner;
    public int OwnerPart, OtherPart;

    /// <summary>The way in which the owner is pushed.</summary>
    public Vector3d Normal;

    /// <summary>How far apart the nodes' own surfaces stay: the two radii, less any allowance.</summary>
    public double Clearance;

    /// <summary>The overlap that it was born with, and has not yet lost.</summary>
    public double Overlap;
    public double Area, Size;

    /// <summary>How much of the owner's area it covers. Its spring is in proportion, so a sliver fades out instead of flickering.</summary>
    public double Share;

    /// <summary>The force over the area.</summary>
    public Vector3d Traction;
    public int FirstTerm, TermEnd;

    public readonly Vector3d Force => Area * Traction;
}

/// <summary>Touches in order of kind and owner, with the weights of their nodes: positive on the owner's side, and summing to zero.</summary>
internal sealed class Touches
{
    /// <summary>Touches of one owner on one part are the same if their normals are within 45 degrees.</summary>
    public const double SameDirection = 0.7;

    public Buffer<Touch> All { get; } = new();

    public Buffer<Term> Terms { get; } = new();

    public Span<Term> TermsOf(in Touch touch) => Terms.Span[touch.FirstTerm..touch.TermEnd];

    /// <summary>Starts a touch, whose terms follow.</summary>
    public ref Touch Add(in Touch touch)
    {
        All.Add(touch with { FirstTerm = Terms.Count, TermEnd = Terms.Count });
        return ref All[All.Count - 1];
    }

    [MethodImpl(Inline)]
    public void AddTerm(int node, double weight)
    {
        ref Touch last = ref All[All.Count - 1];
        foreach (ref Term term in Terms.Span[last.FirstTerm..])
        {
            if (term.Slot == node)
            {
                term = new(node, term.Weight + weight);
                return;
            }
        }

        if (weight != 0)
        {
            Terms.Add(new(node, weight));
            last.TermEnd++;
        }
    }

    /// <summary>From the other side to the owner's.</summary>
    [MethodImpl(Stage)]
    public Vector3d Offset(in Touch touch, VectorField positions)
    {
        Quad sum = default, origin = positions.Quads[Terms[touch.FirstTerm].Slot];
        foreach (Term term in TermsOf(touch))
        {
            sum = Quad.Fma(term.Weight, positions.Quads[term.Slot] - origin, sum);
        }

        return (Vector3d)sum;
    }

    /// <summary>The place of the touch that is most like this one; negative if none is.</summary>
    [MethodImpl(Stage)]
    public int Find(TouchKind kind, int owner, int otherPart, Vector3d normal)
    {
        (int low, int high) = (0, All.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = All[middle].Kind < kind || (All[middle].Kind == kind && All[middle].Owner < owner) ? (middle + 1, high) : (low, middle);
        }

        (int best, double closest) = (-1, SameDirection);
        for (int i = low; i < All.Count && All[i].Kind == kind && All[i].Owner == owner; i++)
        {
            double likeness = All[i].OtherPart == otherPart ? Vector3d.Dot(All[i].Normal, normal) : 0;
            (best, closest) = likeness > closest ? (i, likeness) : (best, closest);
        }

        return best;
    }

    public void Clear()
    {
        All.Clear();
        Terms.Clear();
    }

    public void Archive(StateArchive archive)
    {
        archive.List(All);
        archive.List(Terms);
    }
}
