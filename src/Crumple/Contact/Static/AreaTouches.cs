using Crumple.Contact.Geometry;
using Crumple.Contact.Search;
using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Static;

/// <summary>
/// Mortar contact (Puso and Laursen, 2004): each vertex of the finer side holds the gap over its faces, weighted by its shape function.
/// That passes the patch test on any two meshes, and the same weights smooth the other side's normals across its facets.
/// </summary>
internal sealed class AreaTouches
{
    /// <summary>Faces count less as the cosine between them falls from the one to the other. It is that of the start, or the rows would chase the solution.</summary>
    private const double Square = 0.85, Askew = 0.6;
    private const int FacesAtOnce = 64;
    private readonly SolverState state;
    private readonly SweptSurface swept;
    private readonly Surface surface;
    private readonly ContactPairing pairing;

    /// <summary>The side of lower rank holds the rows: deformable before rigid, then fine before coarse.</summary>
    private readonly Dictionary<int, (bool IsRigid, int Rank)> parts;
    private readonly Buffer<Patch>[] patches;
    private readonly (int Start, int End)[] patchesOfFace;
    private readonly Buffer<(int Face, int Corner, int Patch, bool IsTaken)> around = new();

    public AreaTouches(SolverState state, SweptSurface swept, ContactPairing pairing)
    {
        (this.state, this.swept, surface, this.pairing) = (state, swept, swept.Surface, pairing);
        parts = surface.Faces.GroupBy(face => face.PartId)
            .Select(faces => (Id: faces.Key, IsRigid: faces.All(face => state.Nodes.Body[face.Nodes[0]] is not null), Area: (float)faces.Select(face => face.Area).Order().ElementAt(faces.Count() / 10)))
            .OrderBy(part => (part.IsRigid, part.Area, part.Id)).Index().ToDictionary(entry => entry.Item.Id, entry => (entry.Item.IsRigid, entry.Index));
        patches = [.. surface.Faces.Chunk(FacesAtOnce).Select(_ => new Buffer<Patch>())];
        patchesOfFace = new (int, int)[surface.Faces.Length];
    }

    public void Add(Touches touches)
    {
        int taken = -1;
        state.Team.Run(ClipRuns, worthSharing: patches.Length > 2);
        for (int vertex = 0; vertex < surface.Vertices.Length; vertex++)
        {
            AddAt(vertex, touches);
        }

        void ClipRuns(int share)
        {
            Buffer<int> near = new();
            for (int run; (run = Interlocked.Increment(ref taken)) < patches.Length;)
            {
                patches[run].Clear();
                for (int face = run * FacesAtOnce; face < Math.Min(surface.Faces.Length, (run + 1) * FacesAtOnce); face++)
                {
                    Clip(face, near, patches[run]);
                }
            }
        }
    }

    private bool Holds(in Face own, in Face other)
    {
        bool forward = (own.Sides & Sides.First) != 0 && (other.Sides & Sides.Second) != 0, backward = (own.Sides & Sides.Second) != 0 && (other.Sides & Sides.First) != 0;
        if (pairing != ContactPairing.SingleSurface && !forward && !backward)
        {
            return false;
        }

        ((bool ownRigid, int ownRank), (bool otherRigid, int otherRank)) = (parts[own.PartId], parts[other.PartId]);
        bool deckChooses = pairing != ContactPairing.SingleSurface && forward != backward && ownRigid == otherRigid && (pairing == ContactPairing.OneWay || ownRank == otherRank);
        return deckChooses ? forward : ownRank <= otherRank;
    }

    [MethodImpl(Stage)]
    private void Clip(int index, Buffer<int> near, Buffer<Patch> found)
    {
        ref Face face = ref surface.Faces[index];
        (int first, double area) = (found.Count, 0);
        near.Clear();
        if (face.Corners > 2 && swept.Acts(face))
        {
            swept.Near(face.Nodes, face.Radius, near);
        }

        foreach (int otherIndex in near.Span)
        {
            ref Face other = ref surface.Faces[otherIndex];
            double cosine = Vector3d.Dot(swept.StartNormals[index], swept.StartNormals[otherIndex]);
            if ((face.OneSided && other.OneSided ? -cosine : Math.Abs(cosine)) > Askew && !face.Adjoins(other) && Holds(face, other)
                && Math.Sign(cosine) * Vector3d.Dot(swept.Normals[index], swept.Normals[otherIndex]) > 0.5 * Askew
                && swept.Rules.Meet(surface.Vertices[face.Vertices[0]] with { Sides = Sides.First | Sides.Second }, other) && Integrate(index, otherIndex, cosine, out Patch patch))
            {
                found.Add(patch);
                area += patch.Area;
            }
        }

        patchesOfFace[index] = (first, found.Count);
        if (area > 1.02 * face.AreaVector(swept.Now).Length)
        {
            Hide(found.Span[first..]);
        }
    }

    [MethodImpl(Stage)]
    private bool Integrate(int index, int otherIndex, double cosine, out Patch patch)
    {
        ref Face face = ref surface.Faces[index], other = ref surface.Faces[otherIndex];
        Span<MortarPoint> points = stackalloc MortarPoint[MortarOverlap.MostPoints];
        (Four<Vector3d> own, Four<Vector3d> theirs, Four<double> ownMean, Four<double> otherMean, patch) = (default, default, default, default, default);
        for (int corner = 0; corner < 4; corner++)
        {
            (own[corner], theirs[corner]) = (swept.Now[face.Nodes[corner]], swept.Now[other.Nodes[corner]]);
        }

        points = points[..MortarOverlap.Integrate(own[..face.Corners], theirs[..other.Corners], points)];
        foreach (ref MortarPoint point in points)
        {
            patch.Area += point.Area;
            for (int i = 0; i < 4; i++)
            {
                double weight = point.Area * point.First[i];
                (ownMean[i], otherMean[i]) = (ownMean[i] + weight, otherMean[i] + point.Area * point.Second[i]);
                for (int j = 0; j < 4; j++)
                {
                    patch.Own[i][j] += weight * point.First[j];
                    patch.Theirs[i][j] += weight * point.Second[j];
                }
            }
        }

        if (!(patch.Area > 1e-6 * face.Area))
        {
            return false;
        }

        patch.Centre = SweptSurface.At(face, ownMean, swept.Now) / patch.Area;
        Vector3d offset = patch.Centre - SweptSurface.At(other, otherMean, swept.Now) / patch.Area;
        Vector3d before = (SweptSurface.At(face, ownMean, swept.Start) - SweptSurface.At(other, otherMean, swept.Start)) / patch.Area;
        double side = other.OneSided ? 1 : face.OneSided ? -Math.Sign(cosine)
            : swept.SideOf(TouchKind.Area, face.Vertices[0], other.PartId, swept.Normals[otherIndex], offset, swept.StartNormals[otherIndex], before);
        (patch.Other, patch.Normal, patch.Looks) = (otherIndex, side * swept.Normals[otherIndex], side * Math.Sign(cosine) * swept.StartNormals[index]);

        // What lies deep behind a face counts only if it has come through from the front in this step.
        double size = Math.Min(face.Size, other.Size), height = Vector3d.Dot(offset, patch.Normal), heightBefore = side * Vector3d.Dot(before, swept.StartNormals[otherIndex]);
        bool inFront = Math.Max(height, heightBefore) > -PairRules.DeepestBehind * size;
        patch.Gap = height - face.Radius - other.Radius;
        patch.Weight = inFront ? SweptSurface.Ramp(Math.Abs(cosine), Askew, Square) * SweptSurface.Ramp(patch.Gap / size, SweptSurface.Reach, 0.5 * SweptSurface.Reach) : 0;
        return patch.Weight > 0;
    }

    /// <summary>Where sheets are stacked, only the nearest counts.</summary>
    private void Hide(Span<Patch> own)
    {
        foreach (ref Patch far in own)
        {
            foreach (ref Patch near in own)
            {
                ref Face face = ref surface.Faces[near.Other];
                if (far.Weight > 0 && far.Gap - near.Gap > face.Radius + 1e-3 * face.Size && Vector3d.Dot(far.Normal, near.Normal) > 0)
                {
                    face.Closest(swept.Now, far.Centre, out FacePoint point);
                    far.Weight = point.Offset.Across(point.Normal).Length < 1e-3 * face.Size ? 0 : far.Weight;
                }
            }
        }
    }

    /// <summary>A vertex gets one touch for each part that it meets and each direction in which its faces look.</summary>
    [MethodImpl(Stage)]
    private void AddAt(int vertex, Touches touches)
    {
        around.Clear();
        foreach (int face in surface.FacesAtVertex[vertex])
        {
            for (int patch = patchesOfFace[face].Start; patch < patchesOfFace[face].End; patch++)
            {
                around.Add((face, ((ReadOnlySpan<int>)surface.Faces[face].Vertices).IndexOf(vertex), patch, !(patches[face / FacesAtOnce][patch].Weight > 0)));
            }
        }

        for (int first = 0; first < around.Count; first++)
        {
            if (!around[first].IsTaken)
            {
                Gather(vertex, around.Span[first..], touches);
            }
        }
    }

    [MethodImpl(Stage)]
    private void Gather(int vertex, Span<(int Face, int Corner, int Patch, bool IsTaken)> entries, Touches touches)
    {
        ref Patch lead = ref patches[entries[0].Face / FacesAtOnce][entries[0].Patch];
        ref Touch touch = ref touches.Add(new() { Owner = vertex, OwnerPart = surface.Faces[entries[0].Face].PartId, OtherPart = surface.Faces[lead.Other].PartId, Size = double.MaxValue });
        foreach (ref (int Face, int Corner, int Patch, bool IsTaken) entry in entries)
        {
            ref Patch patch = ref patches[entry.Face / FacesAtOnce][entry.Patch];
            ref Face face = ref surface.Faces[entry.Face], other = ref surface.Faces[patch.Other];
            if (entry.IsTaken || other.PartId != touch.OtherPart || Vector3d.Dot(patch.Looks, lead.Looks) < Touches.SameDirection)
            {
                continue;
            }

            double area = 0;
            for (int j = 0; j < 4; j++)
            {
                touches.AddTerm(face.Nodes[j], patch.Weight * patch.Own[entry.Corner][j]);
                touches.AddTerm(other.Nodes[j], -patch.Weight * patch.Theirs[entry.Corner][j]);
                area += patch.Weight * patch.Own[entry.Corner][j];
            }

            (entry.IsTaken, touch.Area, touch.Normal) = (true, touch.Area + area, touch.Normal + area * patch.Normal);
            (touch.Clearance, touch.Size) = (touch.Clearance + area * (face.Radius + other.Radius), Math.Min(touch.Size, Math.Min(face.Size, other.Size)));
        }

        touch.Share = Math.Min(1, 2 * touch.Area / surface.Vertices[vertex].Area);
        if (!(touch.Share > 1e-6))
        {
            touches.Terms.Resize(touch.FirstTerm);
            touches.All.Resize(touches.All.Count - 1);
            return;
        }

        (touch.Normal, touch.Clearance) = (touch.Normal.Normalized(), touch.Clearance / touch.Area);
        foreach (ref Term term in touches.TermsOf(touch))
        {
            term = term with { Weight = term.Weight / touch.Area };
        }
    }

    /// <summary>The overlap of a face with another.</summary>
    private struct Patch
    {
        /// <summary>The integrals of each of the face's shape functions times each of its own, and times each of the other's.</summary>
        public Four<Four<double>> Own, Theirs;

        /// <summary>The other's normal, and the face's own at the start of the step, both the way in which the face is pushed.</summary>
        public Vector3d Normal, Looks;
        public Vector3d Centre;
        public double Area, Gap, Weight;
        public int Other;
    }
}
