using Crumple.Contact.Enforcement;
using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>A vertex's closest point on one face.</summary>
internal struct Hit
{
    public FacePoint Point;
    public Vector3d Normal;
    public int Other;
    public double Distance, Radius, Gap;

    /// <summary>How much this pair's gap may close in the step.</summary>
    public double Reach;

    /// <summary>It is behind a solid's face, and was not seen to come through it.</summary>
    public bool Doubtful;

    /// <summary>It is yet to be made a row.</summary>
    public bool Open;
}

/// <summary>Decides which side of a face a vertex is on, from where it came, and whether it can touch the face there.</summary>
internal sealed class HitClassifier(SolverState state, Surface surface, SlidingContact contact)
{
    /// <summary>A row goes on from another if the cosine between their normals is above this.</summary>
    public const double Tracks = 0.5;
    private readonly Nodes nodes = state.Nodes;
    private readonly bool neverOpens = contact.NeverOpens;

    /// <summary>Finds the hit's normal and gap, and returns false if the vertex cannot touch the face there.</summary>
    [MethodImpl(Stage)]
    public bool Classify(ref Hit hit, int owner, in Face face, in Vector3d outward, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Vertex vertex = ref surface.Vertices[owner];
        ReadOnlySpan<Quad> velocities = nodes.Velocity.Quads;
        ref Four<double> weights = ref hit.Point.Weights;
        Quad relative = velocities[vertex.Node] - Quad.Fma(weights[0], velocities[face.Nodes[0]], weights[1] * velocities[face.Nodes[1]])
            - Quad.Fma(weights[2], velocities[face.Nodes[2]], weights[3] * velocities[face.Nodes[3]]);
        double sweep = pass.Step * Math.Sqrt(Quad.Dot(relative, relative)), tiny = LocalSearch.Tiny * face.Size;
        (hit.Reach, hit.Doubtful) = (sweep + pass.Slack + tiny, false);
        double height = Vector3d.Dot(hit.Point.Offset, hit.Point.Normal);

        // Well clear of a mid-surface, the direction to the closest point says all.
        int tracked = hit.Radius > 0 && !neverOpens && (!face.OneSided || height > 0) && hit.Distance > 0.1 * hit.Radius && !AnyBreached(previous) ? -1 : Track(hit, face, previous, height);
        double side = face.OneSided ? 1 : tracked >= 0 ? Math.CopySign(1, Vector3d.Dot((Vector3d)previous[tracked].Normal, hit.Point.Normal)) : height < -tiny ? -1 : 1;
        bool seam = tracked < 0 && !face.OneSided && face.Corners > 2 && hit.Distance < LocalSearch.SeamShare * hit.Radius + tiny;
        if (seam)
        {
            // Sheets meshed on one surface have no sides to keep, and are left alone until they part, unless their segments say which.
            double lean = Vector3d.Dot(outward == default ? surface.Inward(owner, nodes.Position) : -outward, hit.Point.Normal);
            if (Math.Abs(lean) < 0.1 && contact.OffsetsShells)
            {
                return false;
            }

            side = Math.Abs(lean) < 0.1 ? 1 : Math.Sign(lean);
        }

        height *= side;
        bool rounded = face.Corners == 2 || (hit.Radius > 0 && !neverOpens && !seam && (face.OneSided ? height > -tiny : tracked < 0 || !IsBreached(previous[tracked])));
        if (rounded && hit.Distance > tiny)
        {
            (hit.Normal, hit.Gap) = (hit.Point.Offset / hit.Distance, hit.Distance - hit.Radius);
        }
        else
        {
            (hit.Normal, hit.Gap, hit.Doubtful) = (side * hit.Point.Normal, height - hit.Radius, height < -tiny && tracked < 0 && !seam);
            if (hit.Point.Normal == default || !Overhangs(hit, face, outward, height, sweep) || (hit.Doubtful && !IsInside(hit, vertex, face)))
            {
                return false;
            }
        }

        // A solid's vertex can only touch what it faces.
        return outward == default || Vector3d.Dot(outward, hit.Normal) < -0.05;
    }

    [MethodImpl(Inline)]
    private static bool IsBreached(in ContactRow row) => row.Gap < -0.85 * row.Radius;

    [MethodImpl(Inline)]
    private static bool AnyBreached(ReadOnlySpan<ContactRow> rows)
    {
        foreach (ref readonly ContactRow row in rows)
        {
            if (IsBreached(row))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Last cycle's row on this face, or on a neighbour that the vertex can have come from; negative if there is none.</summary>
    [MethodImpl(Stage)]
    private int Track(in Hit hit, in Face face, ReadOnlySpan<ContactRow> previous, double height)
    {
        int tracked = -1;
        for (int i = 0; i < previous.Length; i++)
        {
            ref readonly ContactRow row = ref previous[i];
            double cosine = Vector3d.Dot((Vector3d)row.Normal, hit.Point.Normal), behind = cosine > 0 ? -height : height;
            if ((face.OneSided ? cosine : Math.Abs(cosine)) > Tracks)
            {
                if (row.Other == hit.Other)
                {
                    return i;
                }

                double before = Math.Max(-row.Gap - row.Radius, 0);
                tracked = behind <= 2 * (before + hit.Reach) && surface.Faces[row.Other].Adjoins(face) ? i : tracked;
            }
        }

        return tracked;
    }

    /// <summary>
    /// A face without tubes reaches a little past its sides, and further for a vertex that is deep in a crease or sweeps a long way in the step.
    /// It does so only for a vertex whose own surface lies over it, so that a peg does not catch on the rim of its hole.
    /// </summary>
    [MethodImpl(Stage)]
    private bool Overhangs(in Hit hit, in Face face, in Vector3d outward, double height, double sweep)
    {
        if (hit.Point.Sides == 0)
        {
            return true;
        }

        double allowed = PairRules.Overhang * face.Size + (height < 0 ? -1.5 * height : sweep);
        bool over = hit.Distance * hit.Distance - height * height <= allowed * allowed;
        for (int side = 0; side < face.Corners && over; side++)
        {
            if ((hit.Point.Sides >> side & 1) != 0)
            {
                Vector3d beyond = Vector3d.Cross(nodes.Position[face.Nodes[(side + 1) % face.Corners]] - nodes.Position[face.Nodes[side]], hit.Point.Normal);
                over = Vector3d.Dot(outward, beyond) >= -0.2 * beyond.Length || Continues(face, side, hit.Point.Normal);
            }
        }

        return over;
    }

    /// <summary>Whether the surface goes on beyond a side of a face, instead of falling away.</summary>
    private bool Continues(in Face face, int side, in Vector3d normal)
    {
        int far = face.Nodes[(side + 1) % face.Corners];
        foreach (int index in surface.FacesAtVertex[face.Vertices[side]])
        {
            ref Face other = ref surface.Faces[index];
            if (other.Active && other.Has(far) && !Unsafe.AreSame(in other, in face) && Math.Abs(Vector3d.Dot(other.AreaVector(nodes.Position).Normalized(), normal)) > 0.7)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a vertex that nobody saw coming is in the solid behind a face, near enough to have come through that face.</summary>
    private bool IsInside(in Hit hit, in Vertex vertex, in Face face) => face.OneSided
        && (hit.Point.Sides == 0 || hit.Distance < PairRules.Overhang * face.Size)
        && !((ReadOnlySpan<int>)state.Model.Mesh.Solids[face.Backing].Nodes).Contains(nodes.Id[vertex.Node])
        && hit.Distance < PairRules.DeepestBehind * Math.Min(face.Size, Surface.DepthBehind(face, state.Model.Mesh, nodes));
}
