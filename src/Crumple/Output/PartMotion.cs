using Crumple.Elements;
using Crumple.Modeling;
using Crumple.Solvers;
using Crumple.State;

namespace Crumple.Output;

/// <summary>A part's mass, kinetic energy and mean velocity: the mass of each living element, shared among its corners, moves with them.</summary>
internal sealed class PartMotion
{
    private readonly Structure structure;
    private readonly Nodes nodes;
    private readonly ElementGroup[] groups;
    private readonly int[] members, placeOfNode;
    private readonly double[] masses, inertias;
    private readonly double scale;

    /// <summary>Set where the deck states the mass and inertia of a part that is a body on its own, so that the mesh says nothing.</summary>
    private readonly RigidBody? statedBody;
    private double mass, lumpedMass = -1, lumpedAddedMass;

    /// <param name="structure">The run.</param>
    /// <param name="part">The part.</param>
    /// <param name="groups">Its elements.</param>
    /// <param name="scratch">An entry for each node, which all parts may share.</param>
    public PartMotion(Structure structure, Part part, ElementGroup[] groups, int[] scratch)
    {
        (this.structure, this.groups, nodes, placeOfNode) = (structure, groups, structure.State.Nodes, scratch);
        members = FindNodes();
        masses = new double[members.Length];
        inertias = new double[groups.Any(group => group.HasRotations) ? members.Length : 0];
        RigidBody? body = structure.State.BodyOfPart.GetValueOrDefault(part.Id);
        scale = body?.MassRatio ?? 1;
        bool stated = body is not null && structure.State.Model.All<RigidInertia>().Any(inertia => inertia.PartId == part.Id);
        statedBody = stated && structure.State.BodyOfPart.Values.Count(other => other == body) == 1 ? body : null;
    }

    /// <param name="totals">The part's, which show when erosion or mass scaling has changed its masses.</param>
    public (double Mass, double Kinetic, Vector3d Velocity) Measure(ElementTotals totals)
    {
        double share = structure.State.Clock.ShareBefore;
        if (statedBody is { } body)
        {
            var centre = (Vector3d)nodes.VelocityNow(body.Centre, share);
            return (body.Mass, 0.5 * body.Mass * centre.LengthSquared + body.SpinEnergy(structure.State.Clock), centre);
        }

        if (totals.Mass != lumpedMass || totals.AddedMass != lumpedAddedMass)
        {
            Lump(totals);
        }

        (double energy, Vector3d momentum) = nodes.Motion(0, masses, share, members);
        return (mass, energy + nodes.Motion(nodes.Count, inertias, share, members).Energy, mass > 0 ? momentum / mass : default);
    }

    private int[] FindNodes()
    {
        List<int> found = [];
        foreach (ElementGroup group in groups)
        {
            for (int entry = 0, corners = group.CornerCount; entry < group.Count * corners; entry++)
            {
                int node = group.NodeOf(entry / corners, entry % corners), place = placeOfNode[node];
                if (place >= found.Count || found[place] != node)
                {
                    placeOfNode[node] = found.Count;
                    found.Add(node);
                }
            }
        }

        found.Sort();
        return [.. found];
    }

    private void Lump(ElementTotals totals)
    {
        (lumpedMass, lumpedAddedMass) = (totals.Mass, totals.AddedMass);
        Array.Clear(masses);
        Array.Clear(inertias);
        for (int i = 0; i < members.Length; i++)
        {
            placeOfNode[members[i]] = i;
        }

        foreach (ElementGroup group in groups)
        {
            Lump(group);
        }

        mass = scale * (totals.Mass + totals.AddedMass);
    }

    private void Lump(ElementGroup group)
    {
        for (int element = 0, corners = group.CornerCount; element < group.Count; element++)
        {
            ElementTotals own = group.TotalsOf(element);
            double whole = structure.Elements.IsAlive(group.Kind, group.MeshIndex[element]) ? scale * (own.Mass + own.AddedMass) : 0;
            double inertia = whole * group.GyrationOf(element);
            for (int corner = 0; corner < corners; corner++)
            {
                int place = placeOfNode[group.NodeOf(element, corner)];
                double share = group.ShareOf(element, corner);
                masses[place] += whole * share;
                if (inertia > 0)
                {
                    inertias[place] += inertia * share;
                }
            }
        }
    }
}
