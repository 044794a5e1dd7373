using Crumple.Contact.Enforcement;
using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>
/// The local search of Whirley and Engelmann (1993) for a vertex: closest points on the faces near it, with tubes on their sides and
/// pinballs on their corners, and one row for each region that it touches. Last cycle's rows say which side it came from.
/// </summary>
internal sealed class VertexSearch(SolverState state, Surface surface, PairRules rules, SlidingContact contact) : LocalSearch(state, surface)
{
    /// <summary>Cosines between normals: above these, a row goes on from another, shares a spring with it, or is the same.</summary>
    private const double Tracks = 0.5, Shares = 0.85, Repeats = 0.9995;
    private readonly Buffer<Hit> hits = new();
    private readonly bool neverOpens = contact.NeverOpens;

    [MethodImpl(Stage)]
    protected override void Find(int owner, ReadOnlySpan<int> awake, Chunk chunk, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Vertex vertex = ref Surface.Vertices[owner];
        VectorField positions = Nodes.Position;
        hits.Clear();
        Vector3d outward = default;
        foreach (int candidate in awake)
        {
            int other = chunk.Candidates[candidate].Other;
            ref Face face = ref Surface.Faces[other];
            if (!vertex.Active || !face.Active || IsSuspended(vertex, face))
            {
                chunk.Wakes[candidate] = vertex.Active && face.Active ? pass.Travel : double.MaxValue;
                continue;
            }

            ref Hit hit = ref hits.Append();
            face.Closest(positions, positions[vertex.Node], out hit.Point);
            (hit.Other, hit.Distance, hit.Radius) = (other, hit.Point.Offset.Length, vertex.Radius + face.Radius);
            double clear = hit.Distance - hit.Radius - (hit.Radius > 0 ? 0 : PairRules.Overhang * face.Size);
            bool mayBeInside = face.OneSided && hit.Distance < PairRules.DeepestBehind * face.Size && Vector3d.Dot(hit.Point.Offset, hit.Point.Normal) < 0
                && (hit.Point.Sides == 0 || previous.Length > 0);
            chunk.Wakes[candidate] = neverOpens ? pass.Travel : pass.Travel + clear;
            bool near = clear < pass.Reach || mayBeInside || neverOpens;
            outward = near && vertex.OneSided && outward == default ? Surface.Outward(owner, positions).Normalized() : outward;
            if (!near || !Classify(ref hit, owner, face, outward, previous, pass))
            {
                hits.Resize(hits.Count - 1);
            }
            else if (hit.Gap < hit.Reach)
            {
                chunk.Wakes[candidate] = pass.Travel;
            }
        }

        if (hits.Count > 0)
        {
            Choose(owner, chunk.Rows, previous, pass);
        }
    }

    private static bool Covers(in Face face, in Face hitFace, in FacePoint point) =>
        (point.Weights[0] == 0 || face.Has(hitFace.Nodes[0])) && (point.Weights[1] == 0 || face.Has(hitFace.Nodes[1]))
        && (point.Weights[2] == 0 || face.Has(hitFace.Nodes[2])) && (point.Weights[3] == 0 || face.Has(hitFace.Nodes[3]));

    [MethodImpl(Inline)]
    private bool IsSuspended(in Vertex vertex, in Face face) =>
        Suspended is { } off && (off[vertex.Node] || off[face.Nodes[0]] || off[face.Nodes[1]] || off[face.Nodes[2]] || off[face.Nodes[3]]);

    /// <summary>Finds the hit's normal and gap, and returns false if the vertex cannot touch the face there.</summary>
    [MethodImpl(Stage)]
    private bool Classify(ref Hit hit, int owner, in Face face, in Vector3d outward, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Vertex vertex = ref Surface.Vertices[owner];
        ReadOnlySpan<Quad> velocities = Nodes.Velocity.Quads;
        ref Four<double> weights = ref hit.Point.Weights;
        Quad relative = velocities[vertex.Node] - Quad.Fma(weights[0], velocities[face.Nodes[0]], weights[1] * velocities[face.Nodes[1]])
            - Quad.Fma(weights[2], velocities[face.Nodes[2]], weights[3] * velocities[face.Nodes[3]]);
        double sweep = pass.Step * Math.Sqrt(Quad.Dot(relative, relative)), tiny = Tiny * face.Size;
        (hit.Reach, hit.Doubtful) = (sweep + pass.Slack + tiny, false);
        double height = Vector3d.Dot(hit.Point.Offset, hit.Point.Normal);

        // Well clear of a mid-surface, the direction to the closest point says all.
        int tracked = hit.Radius > 0 && !neverOpens && (!face.OneSided || height > 0) && hit.Distance > 0.1 * hit.Radius && !AnyBreached(previous) ? -1 : Track(hit, face, previous, height);
        double side = face.OneSided ? 1 : tracked >= 0 ? Math.CopySign(1, Vector3d.Dot((Vector3d)previous[tracked].Normal, hit.Point.Normal)) : height < -tiny ? -1 : 1;
        bool seam = tracked < 0 && !face.OneSided && face.Corners > 2 && hit.Distance < SeamShare * hit.Radius + tiny;
        if (seam)
        {
            // Sheets meshed on one surface have no sides to keep, and are left alone until they part, unless their segments say which.
            double lean = Vector3d.Dot(outward == default ? Surface.Inward(owner, Nodes.Position) : -outward, hit.Point.Normal);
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
                tracked = behind <= 2 * (before + hit.Reach) && Surface.Faces[row.Other].Adjoins(face) ? i : tracked;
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
                Vector3d beyond = Vector3d.Cross(Nodes.Position[face.Nodes[(side + 1) % face.Corners]] - Nodes.Position[face.Nodes[side]], hit.Point.Normal);
                over = Vector3d.Dot(outward, beyond) >= -0.2 * beyond.Length || Continues(face, side, hit.Point.Normal);
            }
        }

        return over;
    }

    /// <summary>Whether the surface goes on beyond a side of a face, instead of falling away.</summary>
    private bool Continues(in Face face, int side, in Vector3d normal)
    {
        int far = face.Nodes[(side + 1) % face.Corners];
        foreach (int index in Surface.FacesAtVertex[face.Vertices[side]])
        {
            ref Face other = ref Surface.Faces[index];
            if (other.Active && other.Has(far) && !Unsafe.AreSame(in other, in face) && Math.Abs(Vector3d.Dot(other.AreaVector(Nodes.Position).Normalized(), normal)) > 0.7)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a vertex that nobody saw coming is in the solid behind a face, near enough to have come through that face.</summary>
    private bool IsInside(in Hit hit, in Vertex vertex, in Face face) => face.OneSided
        && (hit.Point.Sides == 0 || hit.Distance < PairRules.Overhang * face.Size)
        && !((ReadOnlySpan<int>)Mesh.Solids[face.Backing].Nodes).Contains(Nodes.Id[vertex.Node])
        && hit.Distance < PairRules.DeepestBehind * Math.Min(face.Size, Surface.DepthBehind(face, Mesh, Nodes));

    /// <summary>Makes rows of the hits that are closest points of the surface and not only of their own face, the deepest first.</summary>
    [MethodImpl(Stage)]
    private void Choose(int owner, Buffer<ContactRow> rows, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        Span<Hit> all = hits.Span;
        for (int i = 0; i < all.Length; i++)
        {
            ref Hit hit = ref all[i];
            double reach = !neverOpens ? hit.Reach : previous.Length > 0 ? double.MaxValue : pass.IsFirst ? 0.1 * Surface.Faces[hit.Other].Size : hit.Reach;
            hit.Open = hit.Gap < reach && !IsBeaten(i, all) && !(hit.Point.Sides != 0 && IsOwn(owner, hit));
        }

        for (int first = rows.Count; !(neverOpens && rows.Count > first);)
        {
            int best = -1;
            for (int i = 0; i < all.Length; i++)
            {
                best = all[i].Open && (best < 0 || all[i].Distance - all[i].Radius < all[best].Distance - all[best].Radius) ? i : best;
            }

            if (best < 0)
            {
                return;
            }

            all[best].Open = false;
            AddRow(owner, all[best], rows, first, previous, pass);
        }
    }

    [MethodImpl(Inline)]
    private bool IsBeaten(int index, ReadOnlySpan<Hit> all)
    {
        ref readonly Hit hit = ref all[index];
        ref Face face = ref Surface.Faces[hit.Other];
        for (int i = 0; i < all.Length && (hit.Point.Sides != 0 || hit.Doubtful); i++)
        {
            ref readonly Hit rival = ref all[i];
            bool closer = rival.Distance - rival.Radius < hit.Distance - hit.Radius - Tiny * face.Size;
            if (i != index && (hit.Doubtful ? (closer || !rival.Doubtful) && Surface.Faces[rival.Other].Adjoins(face)
                : closer && !rival.Doubtful && Covers(Surface.Faces[rival.Other], face, hit.Point)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The closest point is on the rim of one of the vertex's own faces: the paper's adjacent region, not an opposite one.</summary>
    [MethodImpl(Inline)]
    private bool IsOwn(int owner, in Hit hit)
    {
        foreach (int index in Surface.FacesAtVertex[owner])
        {
            if (Surface.Faces[index].Active && Covers(Surface.Faces[index], Surface.Faces[hit.Other], hit.Point))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Stage)]
    private void AddRow(int owner, in Hit hit, Buffer<ContactRow> rows, int first, ReadOnlySpan<ContactRow> previous, in Pass pass)
    {
        ref Vertex vertex = ref Surface.Vertices[owner];
        ref Face face = ref Surface.Faces[hit.Other];
        var normal = (Quad)hit.Normal;
        double nearest = -1;
        for (int i = first; i < rows.Count; i++)
        {
            nearest = double.MaxNative(Quad.Dot(rows[i].Normal, normal), nearest);
        }

        if (nearest > Repeats)
        {
            return;
        }

        ref ContactRow row = ref rows.Append();
        (row.Owner, row.Other, row.OwnerPart, row.OtherPart) = (owner, hit.Other, vertex.PartId, face.PartId);
        (row.Normal, row.Gap, row.Radius, row.Size) = (normal, hit.Gap, hit.Radius, face.Size);
        (row.Nodes[0], row.Weights[0], row.Nodes[5], row.Weights[5]) = (vertex.Node, 1, vertex.Node, 0);
        row.SetFace(face.Nodes, hit.Point.Weights);
        (row.Leads, row.Guards) = (nearest < Shares, rules.OnlyGuards(vertex, face));
        Inherit(ref row, previous, hit.Reach);
        row.Offset = neverOpens && pass.IsFirst ? -row.Gap : row.Offset;
    }

    /// <summary>A leading row takes the history of the leader that was most like it; any other keeps only its own.</summary>
    [MethodImpl(Inline)]
    private static void Inherit(ref ContactRow row, ReadOnlySpan<ContactRow> previous, double reach)
    {
        (int best, int own, double bestCosine) = (-1, -1, Tracks);
        for (int i = 0; i < previous.Length; i++)
        {
            double cosine = Quad.Dot(previous[i].Normal, row.Normal);
            own = previous[i].Other == row.Other ? i : own;
            (best, bestCosine) = previous[i].Leads && cosine > bestCosine ? (i, cosine) : (best, bestCosine);
        }

        int source = own >= 0 && (best < 0 || !row.Leads || bestCosine < Shares) ? own : best;
        if (source < 0)
        {
            row.Begin();
            return;
        }

        row.Continue(previous[source], reach);
        row.Shear = row.Leads ? row.Shear : default;
        row.ExactForce = own >= 0 ? previous[own].ExactForce : row.Leads ? row.ExactForce : default;
    }

    private struct Hit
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
}
