using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>Which vertices meet which faces, and which edges meet, in an interface.</summary>
internal sealed class PairRules(SlidingContact contact, Nodes nodes)
{
    /// <summary>How far a face without a radius reaches beyond its sides, as a share of its size, so that flush rims hold.</summary>
    public const double Overhang = 0.02;

    /// <summary>How deep behind a solid's face, as a share of its size, a vertex is still looked for.</summary>
    public const double DeepestBehind = 0.3;
    private readonly ContactPairing pairing = contact.NeverOpens ? ContactPairing.NodesToSurface : contact.Pairing;

    public bool HasEdges => pairing != ContactPairing.NodesToSurface;

    /// <summary>Both sides' vertices get springs, so each pass takes half.</summary>
    public bool IsSymmetric => pairing is ContactPairing.SingleSurface or ContactPairing.TwoWay;

    [MethodImpl(Inline)]
    public bool Meet(in Vertex vertex, in Face face) =>
        (pairing == ContactPairing.NodesToSurface ? Forward(vertex.Sides, face.Sides) : Opposed(vertex.Sides, face.Sides)) && !face.Has(vertex.Node)
        && !(nodes.Body[vertex.Node] is { } body && Locked(body, face));

    [MethodImpl(Inline)]
    public bool Meet(in Edge first, in Edge second) => !first.Adjoins(second) && Opposed(first.Sides, second.Sides)
        && !(nodes.Body[first.Start] is { } body && Locked(body, first.End) && Locked(body, second.Start) && Locked(body, second.End));

    [MethodImpl(Inline)]
    public bool Meet(in Edge edge, in Face face) => !face.Has(edge.Start) && !face.Has(edge.End) && Opposed(edge.Sides, face.Sides)
        && !(nodes.Body[edge.Start] is { } body && Locked(body, edge.End) && Locked(body, face));

    /// <summary>In a one-way contact the second side's vertices carry no spring, but are still kept from passing through.</summary>
    [MethodImpl(Inline)]
    public bool OnlyGuards(in Vertex vertex, in Face face) => pairing == ContactPairing.OneWay && !Forward(vertex.Sides, face.Sides);

    /// <summary>The vertices of a coarse mesh would dig pits in a fine one and stick in them, so such a one-way contact is checked both ways.</summary>
    public static bool SecondIsFiner(Surface surface, Nodes nodes)
    {
        double MeanArea(Sides side) => surface.Faces.Where(face => face.Active && face.Sides == side && (side == Sides.First || nodes.Body[face.Nodes[0]] is null))
            .Select(face => face.Area).DefaultIfEmpty(double.NaN).Average();
        return MeanArea(Sides.First) > 1.2 * MeanArea(Sides.Second);
    }

    [MethodImpl(Inline)]
    private static bool Forward(Sides owner, Sides other) => (owner & Sides.First) != 0 && (other & Sides.Second) != 0;

    [MethodImpl(Inline)]
    private bool Opposed(Sides a, Sides b) => pairing == ContactPairing.SingleSurface || Forward(a, b) || Forward(b, a);

    private bool Locked(RigidBody body, in Face face) => Locked(body, face.Nodes[0]) && Locked(body, face.Nodes[1]) && Locked(body, face.Nodes[2]) && Locked(body, face.Nodes[3]);

    /// <summary>The node cannot move against the body.</summary>
    [MethodImpl(Inline)]
    private bool Locked(RigidBody body, int node) => nodes.Body[node] is { } other && (other == body || (other.IsStill && body.IsStill));
}
