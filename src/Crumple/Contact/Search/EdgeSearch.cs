using Crumple.Contact.Enforcement;
using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>
/// Edges against edges, which vertices and faces alone would let through. Two edges get a row where both are ridges that face each other.
/// </summary>
internal sealed class EdgeSearch(SolverState state, Surface surface, bool offsetsShells) : LocalSearch(state, surface)
{
    /// <summary>Nearer to an end than this, or nearer to parallel, the vertices do the work.</summary>
    private const double EndShare = 0.01, LeastSine = 0.03;

    /// <summary>Edges of shells that are this near, as a share of their radii, are kept from crossing whatever their shape.</summary>
    private const double GuardShare = 0.5;

    [MethodImpl(Stage)]
    protected override void Find(int owner, ReadOnlySpan<int> awake, Chunk chunk, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Edge edge = ref Surface.Edges[owner];
        VectorField positions = Nodes.Position;
        Vector3d start = positions[edge.Start], along = positions[edge.End] - start;
        foreach (int candidate in awake)
        {
            int index = chunk.Candidates[candidate].Other;
            ref Edge other = ref Surface.Edges[index];
            if (!edge.Active || !other.Active || (Suspended is { } off && (off[edge.Start] || off[edge.End] || off[other.Start] || off[other.End])))
            {
                chunk.Wakes[candidate] = edge.Active && other.Active ? pass.Travel : double.MaxValue;
                continue;
            }

            Vector3d otherAlong = positions[other.End] - positions[other.Start];
            var points = EdgePoints.Between(start, along, positions[other.Start], otherAlong);
            double radius = edge.Radius + other.Radius, size = double.MinNative(edge.Size, other.Size), distance = points.Offset.Length;
            double sleep = distance - radius;
            if (sleep < pass.Reach || ((edge.OneSided || other.OneSided) && distance < 0.5 * PairRules.DeepestBehind * size))
            {
                // A pair that is near but no row may nap: if it becomes one meanwhile, it is born with the little overlap that it has.
                bool crossing = points.First is > 0 and < 1 && points.Second is > 0 and < 1;
                double nap = pass.Reach + Ridges.StandOut * (radius > 0 ? radius : PairRules.Overhang * size);
                sleep = crossing && TryRow(owner, index, points, Vector3d.Cross(along, otherAlong), chunk.Rows, previous, pass) is double gap ? gap : double.MaxNative(sleep, nap);
            }

            chunk.Wakes[candidate] = pass.Travel + sleep;
        }
    }

    private static bool IsClearOfEnds(in EdgePoints points) => Math.Abs(points.First - 0.5) < 0.5 - EndShare && Math.Abs(points.Second - 0.5) < 0.5 - EndShare;

    /// <summary>Adds a row if the gap may close within the step. Returns how long the pair may sleep, or null if these edges cannot touch first.</summary>
    [MethodImpl(Stage)]
    private double? TryRow(int owner, int index, in EdgePoints points, Vector3d normal, Buffer<ContactRow> rows, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Edge edge = ref Surface.Edges[owner], other = ref Surface.Edges[index];
        VectorField positions = Nodes.Position;
        Vector3d along = positions[edge.End] - positions[edge.Start], otherAlong = positions[other.End] - positions[other.Start];
        double radius = edge.Radius + other.Radius, size = Math.Min(edge.Size, other.Size);

        // Long thin edges can cross at a tiny angle with all four ends clear of each other.
        double longer = Math.Max(along.LengthSquared, otherAlong.LengthSquared), sineSquared = LeastSine * LeastSine;
        sineSquared = radius > 0 ? Math.Min(sineSquared, SeamShare * SeamShare * radius * radius / longer) : sineSquared;
        if (!(normal.LengthSquared > sineSquared * along.LengthSquared * otherAlong.LengthSquared))
        {
            return null;
        }

        normal = normal.Normalized();
        int tracked = Track(index, normal, previous);
        double height = Vector3d.Dot(points.Offset, normal);
        double side = edge.OneSided || other.OneSided ? Vector3d.Dot(Outward(index) - Outward(owner), normal)
            : Math.Abs(height) < SeamShare * radius && Vector3d.Dot(Inward(edge) - Inward(other), normal) is double lean and (> 0.1 or < -0.1) ? lean
            : tracked >= 0 && previous[tracked].Other == index ? Vector3d.Dot((Vector3d)previous[tracked].Normal, normal)
            : Math.Abs(height) > Tiny * size ? height : 0;
        (normal, height) = side < 0 ? (-normal, -height) : (normal, height);
        tracked = tracked >= 0 && Vector3d.Dot((Vector3d)previous[tracked].Normal, normal) > 0 ? tracked : -1;
        double scale = radius > 0 ? radius : PairRules.Overhang * size;
        bool leads = tracked >= 0 && !previous[tracked].Guards;
        bool ridges = side != 0 && IsClearOfEnds(points) && Ridges.IsRidge(Surface, positions, index, points.Second, normal, scale, leads, (edge.Start, edge.End))
            && Ridges.IsRidge(Surface, positions, owner, points.First, -normal, scale, leads, (other.Start, other.End));
        if (!ridges && !(offsetsShells && !edge.OneSided && !other.OneSided && height < GuardShare * radius && (tracked >= 0 || height > SeamShare * radius)))
        {
            return null;
        }

        ref ContactRow row = ref rows.Append();
        (row.Nodes[0], row.Weights[0], row.Nodes[5], row.Weights[5]) = (edge.Start, 1 - points.First, edge.End, points.First);
        (row.Nodes[1], row.Weights[1], row.Nodes[2], row.Weights[2]) = (other.Start, points.Second - 1, other.End, -points.Second);
        (row.Nodes[3], row.Weights[3], row.Nodes[4], row.Weights[4]) = (other.Start, 0, other.End, 0);
        (row.Owner, row.Other, row.OwnerPart, row.OtherPart) = (owner, index, edge.PartId, other.PartId);
        (row.Normal, row.Gap, row.Radius, row.Size) = ((Quad)normal, height - radius, radius, size);
        (row.Leads, row.Guards) = (true, !ridges);

        // A guard has let its edges overlap freely, so the spring that follows it starts from there.
        return KeepIfNear(rows, previous, ridges && !leads ? -1 : tracked, pass);
    }

    /// <summary>Last cycle's row with this edge, or else with the edge that it continues.</summary>
    [MethodImpl(Inline)]
    private int Track(int index, Vector3d normal, ReadOnlySpan<ContactRow> previous)
    {
        int tracked = -1;
        for (int i = 0; i < previous.Length; i++)
        {
            ref readonly ContactRow row = ref previous[i];
            if (row.Other == index)
            {
                return i;
            }

            bool leaving = Math.Abs(row.Weights[2] + 0.5) > 0.4;
            tracked = leaving && Surface.Edges[row.Other].Adjoins(Surface.Edges[index]) && Math.Abs(Vector3d.Dot((Vector3d)row.Normal, normal)) > 0.85 ? i : tracked;
        }

        return tracked;
    }

    private Vector3d Inward(in Edge edge) => 0.5 * (Surface.Inward(edge.StartVertex, Nodes.Position) + Surface.Inward(edge.EndVertex, Nodes.Position));

    /// <summary>Away from the solid at an edge; zero for a shell's edge.</summary>
    [MethodImpl(Inline)]
    private Vector3d Outward(int index)
    {
        ref Edge edge = ref Surface.Edges[index];
        Vector3d sum = default;
        foreach (int face in edge.OneSided ? Surface.FacesAtEdge[index] : [])
        {
            sum += Surface.Faces[face].Active ? Surface.Faces[face].AreaVector(Nodes.Position) / Surface.Faces[face].Area : default;
        }

        return sum;
    }
}
