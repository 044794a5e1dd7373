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
internal sealed class VertexSearch(SolverState state, Surface surface, PairRules rules, SlidingContact contact, FacePoints facePoints) : LocalSearch(state, surface)
{
    /// <summary>Cosines between normals: above these, a row shares a spring with another, or is the same.</summary>
    private const double Shares = 0.85, Repeats = 0.9995;
    private readonly Buffer<Hit> hits = new();
    private readonly HitClassifier classifier = new(state, surface, contact);
    private readonly bool neverOpens = contact.NeverOpens;

    /// <summary>The closest points on the quadrilaterals that are awake, and how many of them have been taken.</summary>
    private readonly Buffer<FacePoint> points = new();
    private readonly Buffer<FaceQuery> queries = new();
    private int taken;

    [MethodImpl(Stage)]
    protected override void Prepare(ReadOnlySpan<int> awake, Chunk chunk)
    {
        queries.Clear();
        foreach (int index in awake)
        {
            (int owner, int other) = chunk.Candidates[index];
            if (Surface.Faces[other].Corners == 4)
            {
                queries.Add(new() { Vertex = Surface.VertexNodes[owner], Corners = Surface.Faces[other].Nodes });
            }
        }

        points.Resize(queries.Count);
        facePoints.Find(Nodes.Position, queries.Span, points.Span);
        taken = 0;
    }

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
            taken += face.Corners == 4 ? 1 : 0;
            if (!vertex.Active || !face.Active || IsSuspended(vertex, face))
            {
                chunk.Wakes[candidate] = vertex.Active && face.Active ? pass.Travel : double.MaxValue;
                continue;
            }

            ref Hit hit = ref hits.Append();
            if (face.Corners == 4)
            {
                hit.Point = points[taken - 1];
            }
            else
            {
                face.Closest(positions, positions[vertex.Node], out hit.Point);
            }

            (hit.Other, hit.Distance, hit.Radius) = (other, hit.Point.Offset.Length, vertex.Radius + face.Radius);
            double clear = hit.Distance - hit.Radius - (hit.Radius > 0 ? 0 : PairRules.Overhang * face.Size);
            bool mayBeInside = face.OneSided && hit.Distance < PairRules.DeepestBehind * face.Size && Vector3d.Dot(hit.Point.Offset, hit.Point.Normal) < 0
                && (hit.Point.Sides == 0 || previous.Length > 0);
            chunk.Wakes[candidate] = neverOpens ? pass.Travel : pass.Travel + clear;
            bool near = clear < pass.Reach || mayBeInside || neverOpens;
            outward = near && vertex.OneSided && outward == default ? Surface.Outward(owner, positions).Normalized() : outward;
            if (!near || !classifier.Classify(ref hit, owner, face, outward, previous, pass))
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
        (int best, int own, double bestCosine) = (-1, -1, HitClassifier.Tracks);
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
}
