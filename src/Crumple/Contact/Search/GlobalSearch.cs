using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>Finds every vertex and face, and every two edges, whose gap is within a margin.</summary>
internal sealed class GlobalSearch
{
    /// <summary>The usual margin, as a share of the median size of the faces: wide enough to last, too narrow to take in a flat sheet's neighbours.</summary>
    private const double MarginShare = 0.35;
    private const int SearchesPerBuild = 16;
    private readonly SolverState state;
    private readonly Surface surface;
    private readonly PairRules rules;
    private readonly Chunk[] chunks;
    private readonly BoxTree faceTree = new(), edgeTree = new(), saddleTree = new();
    private readonly Box[] faceBoxes, edgeBoxes, saddleBoxes;
    private readonly Buffer<int>[] found;
    private readonly Action<int> boundShare, fitShare, findShare;
    private double margin, travel;
    private int sinceBuild = SearchesPerBuild;

    public GlobalSearch(SolverState state, Surface surface, PairRules rules, Chunk[] chunks)
    {
        (this.state, this.surface, this.rules, this.chunks) = (state, surface, rules, chunks);
        (faceBoxes, edgeBoxes) = (new Box[surface.Faces.Length], new Box[rules.HasEdges ? surface.Edges.Length : 0]);
        saddleBoxes = new Box[faceBoxes.Length];
        found = [.. Enumerable.Range(0, state.Team.Count).Select(_ => new Buffer<int>())];
        (boundShare, fitShare, findShare) = (BoundShare, FitShare, FindShare);
        double[] sizes = [.. surface.Faces.Where(face => face.Active).Select(face => Math.Sqrt(face.Area * 0.5 + face.Size * face.Size * 0.5))];
        Array.Sort(sizes);
        UsualMargin = sizes.Length > 0 ? MarginShare * sizes[sizes.Length / 2] : 0;
    }

    public double UsualMargin { get; }

    /// <summary>Replaces the chunks' candidates.</summary>
    /// <param name="withMargin">The widest gap that counts.</param>
    /// <param name="atTravel">The travel so far, from which each candidate's waking is counted.</param>
    /// <param name="renewed">Faces have been laid bare, which the trees do not hold yet.</param>
    public void Run(double withMargin, double atTravel, bool renewed)
    {
        (margin, travel) = (withMargin, atTravel);
        sinceBuild = renewed || sinceBuild == SearchesPerBuild ? 0 : sinceBuild + 1;
        bool large = surface.Faces.Length > 256;
        state.Team.Run(boundShare, large);
        state.Team.Run(fitShare, large);
        state.Team.Run(findShare, large);
    }

    /// <summary>How far from a face's mid-surface a vertex without a radius may have a row.</summary>
    [MethodImpl(Inline)]
    private static double Extent(in Face face) => face.Radius + (face.OneSided ? 0.1 : PairRules.Overhang) * face.Size;

    [MethodImpl(Stage)]
    private void BoundShare(int share)
    {
        VectorField positions = state.Nodes.Position;
        for ((int i, int end) = state.Team.Range(share, faceBoxes.Length); i < end; i++)
        {
            ref Face face = ref surface.Faces[i];
            faceBoxes[i] = face.Active ? face.Bounds(positions, Extent(face)) : Box.Empty;
            saddleBoxes[i] = face.Active && rules.HasEdges && MayWarp(face) ? face.Bounds(positions, face.Radius + 0.5 * margin) : Box.Empty;
        }

        for ((int i, int end) = state.Team.Range(share, edgeBoxes.Length); i < end; i++)
        {
            ref Edge edge = ref surface.Edges[i];
            edgeBoxes[i] = edge.Active && !IsRigidAndFlat(i) ? edge.Bounds(positions, edge.Radius + 0.5 * margin) : Box.Empty;
        }
    }

    /// <summary>Whether a face is warped enough to matter, or is thin enough to become so before the next search.</summary>
    [MethodImpl(Inline)]
    private bool MayWarp(in Face face) => face.Corners == 4 && Math.Abs(face.AsSaddle(state.Nodes.Position).Warp) + (state.Nodes.Body[face.Nodes[0]] is null ? 0.05 * margin : 0)
        > SaddleSearch.WarpShare * Enforcement.Enforcer.Allowed(2 * face.Radius, face.Size);

    /// <summary>An edge inside a flat stretch of a rigid surface can never be the first thing to touch.</summary>
    private bool IsRigidAndFlat(int index)
    {
        ReadOnlySpan<int> faces = surface.FacesAtEdge[index];
        if (faces.Length != 2 || state.Nodes.Body[surface.Edges[index].Start] is null)
        {
            return false;
        }

        ref Face first = ref surface.Faces[faces[0]], second = ref surface.Faces[faces[1]];
        return first.PartId == second.PartId && first.PartId > 0 && state.PartOf(first.PartId).IsRigid && first.Corners > 2 && second.Corners > 2
            && Vector3d.Dot(first.AreaVector(state.Nodes.Position).Normalized(), second.AreaVector(state.Nodes.Position).Normalized()) > 1 - 1e-9;
    }

    private void FitShare(int share)
    {
        if (share == 0)
        {
            Fit(edgeTree, edgeBoxes);
        }

        if (share == state.Team.Count - 1)
        {
            Fit(faceTree, faceBoxes);
            saddleTree.RefitLike(faceTree, saddleBoxes);
        }
    }

    private void Fit(BoxTree tree, Box[] boxes)
    {
        if (sinceBuild == 0)
        {
            tree.Build(boxes);
        }
        else
        {
            tree.Refit(boxes);
        }
    }

    private void FindShare(int share)
    {
        for (int index = share; index < chunks.Length; index += state.Team.Count)
        {
            Chunk chunk = chunks[index];
            chunk.Candidates.Clear();
            chunk.Wakes.Clear();
            chunk.FirstWake = 0;
            for (int owner = chunk.Start; owner < chunk.End; owner++)
            {
                if (chunk.Kind == PairKind.VertexOnFace)
                {
                    FindFaces(owner, chunk, found[share]);
                }
                else if (!edgeBoxes[owner].IsEmpty && chunk.Kind == PairKind.EdgeOnEdge)
                {
                    FindEdges(owner, chunk, found[share]);
                }
                else if (!edgeBoxes[owner].IsEmpty)
                {
                    FindSaddles(owner, chunk, found[share]);
                }
            }
        }
    }

    [MethodImpl(Stage)]
    private void FindSaddles(int owner, Chunk chunk, Buffer<int> near)
    {
        saddleTree.Query(edgeBoxes[owner], near);
        VectorField positions = state.Nodes.Position;
        ref Edge edge = ref surface.Edges[owner];
        int first = chunk.Candidates.Count;
        foreach (int other in near.Span)
        {
            ref Face face = ref surface.Faces[other];
            if (rules.Meet(edge, face))
            {
                Keep(chunk, first, new(owner, other), face.AsSaddle(positions).DistanceBound(positions[edge.Start], positions[edge.End] - positions[edge.Start]) - edge.Radius - face.Radius);
            }
        }
    }

    [MethodImpl(Stage)]
    private void FindFaces(int owner, Chunk chunk, Buffer<int> near)
    {
        ref Vertex vertex = ref surface.Vertices[owner];
        if (!vertex.Active)
        {
            return;
        }

        VectorField positions = state.Nodes.Position;
        faceTree.Query(Box.Around(positions.Quads[vertex.Node], positions.Quads[vertex.Node], vertex.Radius + margin), near);
        int first = chunk.Candidates.Count;
        foreach (int other in near.Span)
        {
            ref Face face = ref surface.Faces[other];
            if (rules.Meet(vertex, face))
            {
                face.Closest(positions, positions[vertex.Node], out FacePoint point);
                Keep(chunk, first, new(owner, other), point.Offset.Length - vertex.Radius - Extent(face));
            }
        }
    }

    [MethodImpl(Stage)]
    private void FindEdges(int owner, Chunk chunk, Buffer<int> near)
    {
        VectorField positions = state.Nodes.Position;
        ref Edge edge = ref surface.Edges[owner];
        Vector3d start = positions[edge.Start], along = positions[edge.End] - start;
        edgeTree.Query(edgeBoxes[owner], near);
        int first = chunk.Candidates.Count;
        foreach (int index in near.Span)
        {
            ref Edge other = ref surface.Edges[index];
            if (index > owner && rules.Meet(edge, other))
            {
                double distance = EdgePoints.Between(start, along, positions[other.Start], positions[other.End] - positions[other.Start]).Offset.Length;
                Keep(chunk, first, new(owner, index), distance - edge.Radius - other.Radius);
            }
        }
    }

    /// <summary>Inserts a candidate among its owner's in order, since the order that the tree finds them in depends on when it was built.</summary>
    [MethodImpl(Inline)]
    private void Keep(Chunk chunk, int first, Candidate candidate, double gap)
    {
        if (!(gap <= margin))
        {
            return;
        }

        int place = chunk.Candidates.Count;
        chunk.Candidates.Append();
        chunk.Wakes.Append();
        for (; place > first && chunk.Candidates[place - 1].Other > candidate.Other; place--)
        {
            (chunk.Candidates[place], chunk.Wakes[place]) = (chunk.Candidates[place - 1], chunk.Wakes[place - 1]);
        }

        // Solids that overlap look apart by their distance, so such pairs are looked at once in any case.
        bool solid = chunk.Kind == PairKind.EdgeOnEdge ? surface.Edges[candidate.Owner].OneSided || surface.Edges[candidate.Other].OneSided : surface.Faces[candidate.Other].OneSided;
        (chunk.Candidates[place], chunk.Wakes[place]) = (candidate, solid ? 0 : travel + gap);
    }
}
