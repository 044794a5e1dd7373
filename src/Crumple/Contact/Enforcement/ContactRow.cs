namespace Crumple.Contact.Enforcement;

/// <summary>
/// One place where surfaces touch or may touch within the step: a vertex on a face, or an edge on an edge or on a warped face.
/// The local search fills in the geometry and hands on the history; enforcement needs to know nothing else of it.
/// </summary>
internal struct ContactRow
{
    public const int TermCount = 6;

    /// <summary>A unit vector, from the other towards the owner.</summary>
    public Quad Normal;

    /// <summary>On the owner: the friction spring's force, and the force that stopped it exactly.</summary>
    public Quad Shear, ExactForce;

    /// <summary>The first and last are the owner's and sum to 1; the four between are the other's and sum to -1.</summary>
    public Six<double> Weights;
    public Six<int> Nodes;

    /// <summary>The vertex or edge, and the face or edge, by their places in the surface.</summary>
    public int Owner, Other;
    public int OwnerPart, OtherPart;

    /// <summary>Its index among the cycle's Lagrange rows; negative if it has needed none.</summary>
    public int Exact;

    /// <summary>Between the outer surfaces; negative when they overlap.</summary>
    public double Gap;

    /// <summary>Overlap that it was born with. It is resisted only if it deepens, and forgotten as it opens.</summary>
    public double Offset;

    /// <summary>How far its spring is compressed at no overlap, to carry a force that another solver handed over. It ends when the row opens.</summary>
    public double Preload;

    /// <summary>The two radii together; zero between solids.</summary>
    public double Radius;

    /// <summary>The size of the smaller element.</summary>
    public double Size;
    public double Area;

    /// <summary>The mass that its spring may count on; zero until enforcement has seen it.</summary>
    public double Mass;
    public double Stiffness;

    /// <summary>The spring's force along the normal.</summary>
    public double Spring;

    /// <summary>How fast it has slipped lately.</summary>
    public double Slip;

    /// <summary>How much closer it may come before it is stopped exactly.</summary>
    public double Room;

    /// <summary>Of the rows that say nearly the same thing only one leads, so that a node over a seam does not get two springs.</summary>
    public bool Leads;

    /// <summary>It has no spring and only keeps things from passing through: a one-way contact's second side, or edges that are not ridges.</summary>
    public bool Guards;

    /// <summary>The whole force on the owner.</summary>
    public readonly Quad Force { [MethodImpl(Inline)] get => Quad.Fma(Spring, Normal, Shear + ExactForce); }

    /// <summary>The owner's velocity against the other's.</summary>
    [MethodImpl(Inline)]
    public readonly Quad Relative(ReadOnlySpan<Quad> velocities) =>
        Quad.Fma(Weights[0], velocities[Nodes[0]], Quad.Fma(Weights[1], velocities[Nodes[1]], Weights[2] * velocities[Nodes[2]]))
        + Quad.Fma(Weights[3], velocities[Nodes[3]], Quad.Fma(Weights[4], velocities[Nodes[4]], Weights[5] * velocities[Nodes[5]]));

    /// <summary>Makes a point of a face the other side.</summary>
    [MethodImpl(Inline)]
    public void SetFace(in Four<int> corners, in Four<double> shape)
    {
        (Nodes[1], Nodes[2], Nodes[3], Nodes[4]) = (corners[0], corners[1], corners[2], corners[3]);
        (Weights[1], Weights[2], Weights[3], Weights[4]) = (-shape[0], -shape[1], -shape[2], -shape[3]);
    }

    /// <summary>Starts without history, so that whatever overlap there is throws nothing.</summary>
    [MethodImpl(Inline)]
    public void Begin()
    {
        (Shear, ExactForce, Preload, Slip) = (default, default, 0, 0);
        (Offset, Mass, Stiffness, Area, Spring, Exact) = (double.MaxNative(-Gap, 0), 0, double.MaxValue, 0, 0, -1);
    }

    /// <summary>Takes over the history of last cycle's row at about the same place.</summary>
    /// <param name="previous">That row.</param>
    /// <param name="reach">More overlap than motion can explain, as when a face has been laid bare, is remembered instead of resisted.</param>
    [MethodImpl(Inline)]
    public void Continue(in ContactRow previous, double reach)
    {
        double sudden = previous.Other == Other ? 0 : double.MinNative(previous.Gap, 0) - Gap - 2 * reach;
        (Offset, Shear, ExactForce, Stiffness) = (previous.Offset + double.MaxNative(sudden, 0), previous.Shear, previous.ExactForce, previous.Stiffness);
        (Mass, Area, Preload, Slip, Spring, Exact) = (previous.Other == Other ? previous.Mass : 0, previous.Area, previous.Preload, previous.Slip, 0, -1);
    }
}
