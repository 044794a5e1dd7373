using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Enforcement;

/// <summary>What a row takes from the surfaces and parts that meet in it: its area, the mass behind it, its friction law.</summary>
internal sealed class RowProperties(SolverState state, Surface surface, SlidingContact contact, bool symmetric)
{
    private readonly Nodes nodes = state.Nodes;
    private readonly Dictionary<int, PartContact> parts = state.Model.All<PartContact>().GroupBy(own => own.PartId).ToDictionary(own => own.Key, own => own.Last());
    private readonly bool uniform = contact.PairFriction is null && !contact.FrictionByPart;

    public bool IsSymmetric => symmetric;

    /// <summary>The deck's penalty factor over its default.</summary>
    public double Scale { get; } = contact.Pairing == ContactPairing.SingleSurface ? contact.First.PenaltyScale : Math.Min(contact.First.PenaltyScale, contact.Second.PenaltyScale);

    [MethodImpl(Inline)]
    public FrictionLaw FrictionOf(in ContactRow row) => uniform ? contact.Friction : FrictionOf(row.OwnerPart, row.OtherPart);

    /// <summary>
    /// Sets the area and the mass. The mass is in proportion to the area, and is what the two surfaces have under it,
    /// so that springs in proportion to it give the whole interface one frequency however fine either mesh is.
    /// </summary>
    [MethodImpl(Stage)]
    public void Weigh(ref ContactRow row, bool ofEdges)
    {
        double inverse = 0;
        if (ofEdges)
        {
            row.Area = row.Size * row.Size * 0.25;
            for (int i = 0; i < ContactRow.TermCount; i++)
            {
                inverse += 2 * Math.Abs(row.Weights[i]) * InverseMass(row.Nodes[i]);
            }
        }
        else
        {
            ref Vertex vertex = ref surface.Vertices[row.Owner];
            ref Face face = ref surface.Faces[row.Other];
            double own = vertex.OneSided ? Math.Max(-Vector3d.Dot(surface.Outward(row.Owner, nodes.Position), (Vector3d)row.Normal), 0.2 * vertex.Area) : vertex.Area;
            row.Area = own > 0 ? own : 0.25 * face.Area;
            double areaOverMass = 0;
            for (int corner = 0; corner < face.Corners; corner++)
            {
                areaOverMass += FacingArea(face, corner) * InverseMass(face.Nodes[corner]) / face.Corners;
            }

            // A coarse vertex on a fine face still pushes on one face's nodes.
            inverse = (InverseMass(vertex.Node) + areaOverMass / Math.Min(row.Area, 1.5 * face.Area)) * (symmetric ? 2 : 1);
        }

        double softness = parts.Count == 0 ? Scale : Scale * Math.Min(ScaleOf(row.OwnerPart), ScaleOf(row.OtherPart));
        row.Mass = inverse > 0 ? Math.Clamp(softness, 0.1, 1) / inverse : double.Epsilon;
    }

    /// <summary>The area that a face's corner stands for in the face's own plane; at a solid's rim its other faces do not count.</summary>
    private double FacingArea(in Face face, int corner)
    {
        ref Vertex vertex = ref surface.Vertices[face.Vertices[corner]];
        return vertex.OneSided ? Math.Max(Vector3d.Dot(surface.Outward(face.Vertices[corner], nodes.Position), face.AreaVector(nodes.Position).Normalized()), 0.2 * vertex.Area) : vertex.Area;
    }

    /// <summary>A rigid body's node counts with its own share of the body, which is on the safe side.</summary>
    private double InverseMass(int node) => nodes.Body[node] is not { } body ? nodes.InverseMass[node]
        : body.IsStill || (state.Clock.Cycle > 0 && body.Mobility == default) ? 0
        : nodes.MeshMass[node] > 0 ? 1 / (nodes.MeshMass[node] * body.MassRatio) : body.Members.Length / body.Mass;

    private double ScaleOf(int part) => parts.GetValueOrDefault(part) is { PenaltyScale: > 0 } own ? own.PenaltyScale : 1;

    public FrictionLaw FrictionOf(int part, int other)
    {
        if (uniform)
        {
            return contact.Friction;
        }

        if (contact.PairFriction is { } table)
        {
            return table.GetValueOrDefault((Math.Min(part, other), Math.Max(part, other)), contact.Friction);
        }

        FrictionLaw a = parts.GetValueOrDefault(part)?.Friction ?? contact.Friction, b = parts.GetValueOrDefault(other)?.Friction ?? contact.Friction;
        return new(0.5 * (a.Static + b.Static), 0.5 * (a.Dynamic + b.Dynamic), 0.5 * (a.Decay + b.Decay), 0.5 * (a.ShearLimit + b.ShearLimit));
    }
}
