using Crumple.Contact.Geometry;
using Crumple.Contact.Search;
using Crumple.Contact.Surfaces;

namespace Crumple.Contact.Static;

/// <summary>Sharp edges, which are beams, the rims of shells and creases, against the edges that they cross.</summary>
internal sealed class EdgeTouches(SweptSurface swept)
{
    private const double Smooth = 0.866, Parallel = 0.1;
    private readonly Surface surface = swept.Surface;
    private readonly BoxTree tree = new();
    private readonly Buffer<int> near = new();
    private readonly Box[] boxes = new Box[swept.Surface.Edges.Length];
    private readonly bool[] isSharp = new bool[swept.Surface.Edges.Length];
    private bool isBuilt;

    [MethodImpl(Stage)]
    public void Open()
    {
        isBuilt = false;
        for (int edge = 0; edge < isSharp.Length; edge++)
        {
            (int count, int first, bool bent) = (0, 0, false);
            foreach (int face in surface.FacesAtEdge[edge])
            {
                if (surface.Faces[face].Active)
                {
                    first = count++ == 0 ? face : first;
                    bent |= Math.Abs(Vector3d.Dot(swept.StartNormals[face], swept.StartNormals[first])) < Smooth;
                }
            }

            isSharp[edge] = count == 1 || bent;
        }
    }

    [MethodImpl(Stage)]
    public void Add(Touches touches)
    {
        for (int index = 0; index < boxes.Length; index++)
        {
            ref Edge edge = ref surface.Edges[index];
            bool acts = edge.Active && !swept.IsSuspended(edge.Start) && !swept.IsSuspended(edge.End);
            boxes[index] = acts ? swept.Sweep([edge.Start, edge.End], edge.Radius + 0.5 * SweptSurface.Reach * edge.Size) : Box.Empty;
        }

        if (isBuilt)
        {
            tree.Refit(boxes);
        }
        else
        {
            tree.Build(boxes);
        }

        isBuilt = true;
        for (int index = 0; index < boxes.Length; index++)
        {
            if (!isSharp[index] || boxes[index] == Box.Empty)
            {
                continue;
            }

            tree.Query(boxes[index], near);
            near.Span.Sort();
            foreach (int other in near.Span)
            {
                if ((other > index || !isSharp[other]) && swept.Rules.Meet(surface.Edges[index], surface.Edges[other]))
                {
                    Test(index, other, touches);
                }
            }
        }
    }

    [MethodImpl(Stage)]
    private void Test(int index, int otherIndex, Touches touches)
    {
        ref Edge edge = ref surface.Edges[index], other = ref surface.Edges[otherIndex];
        Vector3d along = swept.Now[edge.End] - swept.Now[edge.Start], across = swept.Now[other.End] - swept.Now[other.Start], normal = Vector3d.Cross(along.Normalized(), across.Normalized());
        EdgePoints points = EdgePoints.Between(swept.Now[edge.Start], along, swept.Now[other.Start], across);
        if (normal.Length < Parallel || Math.Min(points.First, points.Second) <= 0 || Math.Max(points.First, points.Second) >= 1 || AreNeighbours(index, otherIndex))
        {
            return;
        }

        (Vector3d alongBefore, Vector3d acrossBefore) = (swept.Start[edge.End] - swept.Start[edge.Start], swept.Start[other.End] - swept.Start[other.Start]);
        Vector3d before = swept.Start[edge.Start] + points.First * alongBefore - swept.Start[other.Start] - points.Second * acrossBefore, startNormal = Vector3d.Cross(alongBefore, acrossBefore).Normalized();
        normal = normal.Normalized();
        double side = other.OneSided ? Math.Sign(Vector3d.Dot(normal, Outward(otherIndex))) : edge.OneSided ? -Math.Sign(Vector3d.Dot(normal, Outward(index)))
            : swept.SideOf(TouchKind.Edge, index, other.PartId, normal, points.Offset, startNormal, before);
        (double size, double radius, double height) = (Math.Min(edge.Size, other.Size), edge.Radius + other.Radius, side * Vector3d.Dot(points.Offset, normal));
        normal *= side;
        if (side == 0 || height - radius > SweptSurface.Reach * size || Math.Max(height, side * Vector3d.Dot(before, startNormal)) < -PairRules.DeepestBehind * size
            || !Leads(index, -normal) || !Leads(otherIndex, normal))
        {
            return;
        }

        double facing = Math.Min(swept.Facing(surface.FacesAtEdge[index], normal), swept.Facing(surface.FacesAtEdge[otherIndex], -normal));
        touches.Add(new()
        {
            Kind = TouchKind.Edge,
            Owner = index,
            OwnerPart = edge.PartId,
            OtherPart = other.PartId,
            Normal = normal,
            Clearance = radius - SweptSurface.Allowance(facing, size, radius),
            Area = 0.25 * size * size,
            Size = size,
            Share = 1,
        });
        touches.AddTerm(edge.Start, 1 - points.First);
        touches.AddTerm(edge.End, points.First);
        touches.AddTerm(other.Start, points.Second - 1);
        touches.AddTerm(other.End, -points.Second);
    }

    private bool AreNeighbours(int edge, int other)
    {
        foreach (int face in surface.FacesAtEdge[other])
        {
            if (swept.Adjoins(surface.FacesAtEdge[edge], surface.Faces[face]))
            {
                return true;
            }
        }

        return false;
    }

    private Vector3d Outward(int edge)
    {
        Vector3d sum = default;
        foreach (int face in surface.FacesAtEdge[edge])
        {
            sum += surface.Faces[face].Active ? swept.Normals[face] : default;
        }

        return sum;
    }

    /// <summary>False if one of its own faces lies well ahead of an edge in a direction, so that it cannot be what touches there.</summary>
    private bool Leads(int index, Vector3d direction)
    {
        ref Edge edge = ref surface.Edges[index];
        Vector3d start = swept.Now[edge.Start], along = (swept.Now[edge.End] - start).Normalized();
        foreach (int faceIndex in surface.FacesAtEdge[index])
        {
            ref Face face = ref surface.Faces[faceIndex];
            Vector3d centre = 0.25 * (swept.Now[face.Nodes[0]] + swept.Now[face.Nodes[1]] + swept.Now[face.Nodes[2]] + swept.Now[face.Nodes[3]]);
            if (face is { Active: true, Corners: > 2 } && Vector3d.Dot((centre - start).Across(along).Normalized(), direction) > 0.5)
            {
                return false;
            }
        }

        return true;
    }
}
