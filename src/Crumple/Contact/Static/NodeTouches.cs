using Crumple.Contact.Geometry;
using Crumple.Contact.Search;
using Crumple.Contact.Surfaces;
using Crumple.Elements;
using Crumple.Modeling;

namespace Crumple.Contact.Static;

/// <summary>
/// Nodes against faces. They carry the load at corners, shell edges, beams and bare nodes. Where faces lie on each other they are
/// given an allowance, and so only keep a mean gap from hiding a node that is too deep.
/// </summary>
internal sealed class NodeTouches(SweptSurface swept, ElementSet elements, SlidingContact contact, ContactTolerances tolerances)
{
    /// <summary>Facets whose normals are within 30 degrees are one smooth surface.</summary>
    private const double Smooth = 0.866;
    private readonly Surface surface = swept.Surface;
    private readonly bool hasAreas = swept.Rules.HasEdges;
    private readonly Buffer<int> near = new();
    private readonly Buffer<Hit> hits = new();

    /// <summary>By node, the direction into its solids; only for sides that name nodes without faces.</summary>
    private Vector3d[] inward = [];

    public void Open()
    {
        inward = surface.Vertices.Any(vertex => vertex.Bare) ? new Vector3d[swept.Start.Length] : [];
        foreach (ElementGroup group in elements.Groups.Where(group => inward.Length > 0 && group.Kind == ElementKind.Solid))
        {
            for (int element = 0; element < group.Count; element++)
            {
                Vector3d centre = default;
                for (int corner = 0; corner < group.CornerCount; corner++)
                {
                    centre += swept.Start[group.NodeOf(element, corner)] / group.CornerCount;
                }

                for (int corner = 0; corner < group.CornerCount; corner++)
                {
                    inward[group.NodeOf(element, corner)] += (centre - swept.Start[group.NodeOf(element, corner)]).Normalized();
                }
            }
        }
    }

    [MethodImpl(Stage)]
    public void Add(Touches touches)
    {
        for (int index = 0; index < surface.Vertices.Length; index++)
        {
            ref Vertex vertex = ref surface.Vertices[index];
            if (!vertex.Active || swept.IsSuspended(vertex.Node))
            {
                continue;
            }

            hits.Clear();
            swept.Near([vertex.Node], vertex.Radius, near);
            foreach (int face in near.Span)
            {
                if (swept.Rules.Meet(vertex, surface.Faces[face]) && !swept.Adjoins(surface.FacesAtVertex[index], surface.Faces[face]) && Test(index, face, out Hit hit))
                {
                    hits.Add(hit);
                }
            }

            Choose(index, touches);
        }
    }

    [MethodImpl(Stage)]
    private bool Test(int index, int faceIndex, out Hit hit)
    {
        ref Vertex vertex = ref surface.Vertices[index];
        ref Face face = ref surface.Faces[faceIndex];
        face.Closest(swept.Now, swept.Now[vertex.Node], out FacePoint point);
        Vector3d before = swept.Start[vertex.Node] - SweptSurface.At(face, point.Weights, swept.Start), startNormal = swept.StartNormals[faceIndex];
        (double radius, double distance) = (vertex.Radius + face.Radius, point.Offset.Length);
        double side = face.OneSided || face.Corners == 2 ? 1 : swept.SideOf(TouchKind.Node, index, face.PartId, point.Normal, point.Offset, startNormal, before);
        double height = side * Vector3d.Dot(point.Offset, point.Normal), heightBefore = side * Vector3d.Dot(before, startNormal);
        hit = new() { Face = faceIndex, Weights = point.Weights, Distance = distance, Side = side, WasInFront = heightBefore > -1e-3 * face.Size };

        // Off the side of a face, only a radius can touch it, and then along the line between the two.
        double beside = point.Sides == 0 ? 0 : point.Offset.Across(point.Normal).Length;
        hit.IsRounded = face.Corners == 2 || beside > tolerances.Tangential * face.Size + 0.5 * Math.Min(Math.Abs(height), radius + 0.1 * face.Size);
        hit.Normal = hit.IsRounded ? point.Offset.Normalized() : side * point.Normal;
        hit.Gap = (hit.IsRounded ? distance : height) - radius;
        hit.IsThrough = !hit.IsRounded && hit.WasInFront && height < 0;
        bool reachable = hit.IsRounded ? radius > 0 && distance > 1e-6 * radius && (!face.OneSided || height >= 0) : Math.Max(height, heightBefore) > -PairRules.DeepestBehind * face.Size;
        if (!reachable || hit.Gap > SweptSurface.Reach * face.Size)
        {
            return false;
        }

        // A solid's node is not stopped by a face that its own solid lies behind, as the sides of two flush blocks do.
        hit.Facing = vertex.Bare ? -1 : swept.Facing(surface.FacesAtVertex[index], hit.Normal);
        return vertex.OneSided && !vertex.Bare ? hit.Facing > 0.3 : inward.Length == 0 || inward[vertex.Node] == default || Vector3d.Dot(inward[vertex.Node].Normalized(), hit.Normal) > 0.1;
    }

    /// <summary>The nearest face of each part, or first the one that the node has gone through; then others at an angle, as in a corner.</summary>
    [MethodImpl(Stage)]
    private void Choose(int index, Touches touches)
    {
        int first = touches.All.Count;
        for (Span<Hit> left = hits.Span; !left.IsEmpty && !(contact.NeverOpens && touches.All.Count > first); left = left[1..])
        {
            for (int i = 1; i < left.Length; i++)
            {
                if (left[i].IsThrough != left[0].IsThrough ? left[i].IsThrough : left[i].Distance < left[0].Distance)
                {
                    (left[0], left[i]) = (left[i], left[0]);
                }
            }

            bool isNew = true;
            foreach (ref Touch touch in touches.All.Span[first..])
            {
                double likeness = Vector3d.Dot(touch.Normal, left[0].Normal);
                isNew &= touch.OtherPart != surface.Faces[left[0].Face].PartId || (likeness < Touches.SameDirection && left[0].WasInFront && !left[0].IsRounded);
            }

            if (isNew)
            {
                Make(index, left[0], touches);
            }
        }
    }

    private void Make(int index, in Hit hit, Touches touches)
    {
        ref Vertex vertex = ref surface.Vertices[index];
        ref Face face = ref surface.Faces[hit.Face];
        double radius = vertex.Radius + face.Radius, size = face.Size;
        foreach (int own in surface.FacesAtVertex[index])
        {
            size = Math.Min(size, surface.Faces[own].Size);
        }

        touches.Add(new()
        {
            Kind = TouchKind.Node,
            Owner = index,
            OwnerPart = vertex.PartId,
            OtherPart = face.PartId,
            Normal = hit.IsRounded ? hit.Normal : Smoothed(hit),
            Clearance = radius - (hasAreas && face.Corners > 2 ? SweptSurface.Allowance(hit.Facing, size, radius) : 0),
            Area = vertex.Area > 0 ? vertex.Area : 0.25 * face.Area,
            Size = size,
            Share = 1,
        });
        touches.AddTerm(vertex.Node, 1);
        for (int corner = 0; corner < 4; corner++)
        {
            touches.AddTerm(face.Nodes[corner], -hit.Weights[corner]);
        }
    }

    /// <summary>Interpolates normals that are averaged at the corners, so that a node in a shallow crease is not thrown from facet to facet.</summary>
    [MethodImpl(Stage)]
    private Vector3d Smoothed(in Hit hit)
    {
        ref Face face = ref surface.Faces[hit.Face];
        Vector3d sum = default;
        for (int corner = 0; corner < face.Corners; corner++)
        {
            Vector3d mean = default;
            foreach (int neighbour in surface.FacesAtVertex[face.Vertices[corner]])
            {
                double cosine = Vector3d.Dot(swept.StartNormals[neighbour], swept.StartNormals[hit.Face]);
                mean += surface.Faces[neighbour].Active && (face.OneSided ? cosine : Math.Abs(cosine)) > Smooth ? Math.Sign(cosine) * swept.Normals[neighbour] : default;
            }

            sum += hit.Weights[corner] * mean.Normalized();
        }

        return hit.Side * sum.Normalized();
    }

    private struct Hit
    {
        public Four<double> Weights;
        public Vector3d Normal;
        public double Distance, Gap, Side, Facing;
        public int Face;
        public bool WasInFront, IsThrough, IsRounded;
    }
}
