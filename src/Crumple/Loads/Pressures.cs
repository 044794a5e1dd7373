using Crumple.Elements;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Loads;

/// <summary>All the pressures, integrated exactly over the bilinear segments where they now are.</summary>
internal sealed class Pressures : Load
{
    private readonly ElementSet elements;

    /// <summary>One of unit scale for each curve and arrival time, since a deck may give each segment a card of its own.</summary>
    private readonly Pressure[] timings;
    private readonly double[] values;
    private readonly (Segment Segment, int Timing, double Scale)[] faces;
    private readonly bool[] isGone;
    private ILookup<int, (ElementKind Kind, int Index)>? owners;
    private int deletedCount;

    public Pressures(SolverState state, ElementSet elements, IEnumerable<Pressure> definitions) : base(state)
    {
        this.elements = elements;
        IGrouping<(Curve Curve, double Arrival), Pressure>[] groups = [.. definitions.GroupBy(pressure => (pressure.Curve, pressure.Arrival))];
        timings = Array.ConvertAll(groups, group => new Pressure([], group.Key.Curve, 1, group.Key.Arrival));
        faces = [.. groups.SelectMany((group, timing) => group.SelectMany(pressure => pressure.Segments.Select(segment => (segment, timing, pressure.Scale))))];
        (values, isGone) = (new double[timings.Length], new bool[faces.Length]);
        Forces = new(state, state.Nodes.IndicesOf(faces.SelectMany(face => new[] { face.Segment.A, face.Segment.B, face.Segment.C, face.Segment.D })), Fill);
    }

    public override IEnumerable<(Curve Curve, double Start)> Curves => timings.Select(timing => (timing.Curve, timing.Arrival));

    protected override SlotForces Forces { get; }

    protected override bool Prepare()
    {
        bool any = false;
        for (int i = 0; i < timings.Length; i++)
        {
            values[i] = State.Clock.Time < timings[i].Arrival ? 0 : timings[i].At(State.Clock.Time - timings[i].Arrival);
            any |= values[i] != 0;
        }

        if (deletedCount != elements.DeletedCount)
        {
            deletedCount = elements.DeletedCount;
            FindGone();
        }

        return any;
    }

    [MethodImpl(Stage)]
    private void Fill(int first, ReadOnlySpan<int> slots, Span<Quad> forces)
    {
        VectorField positions = State.Nodes.Position;
        for (int i = 0, face = first / 4; i < slots.Length; i += 4, face++)
        {
            double scale = isGone[face] ? 0 : -values[faces[face].Timing] * faces[face].Scale / 16;
            Vector3d a = positions[slots[i]], b = positions[slots[i + 1]], c = positions[slots[i + 2]], d = positions[slots[i + 3]];
            Vector3d along = b - a + (c - d), across = d - a + (c - b), twist = a - b + (c - d);
            Quad mean = scale * (Quad)Vector3d.Cross(along, across);
            Quad byAlong = scale / 3 * (Quad)Vector3d.Cross(along, twist), byAcross = scale / 3 * (Quad)Vector3d.Cross(twist, across);
            (forces[i], forces[i + 1]) = (mean - byAlong - byAcross, mean + byAlong - byAcross);
            (forces[i + 2], forces[i + 3]) = (mean + byAlong + byAcross, mean - byAlong + byAcross);
        }
    }

    /// <summary>A segment is gone with the last element that it is a face of.</summary>
    private void FindGone()
    {
        owners ??= Owners().ToLookup(entry => entry.Face, entry => (entry.Kind, entry.Index));
        foreach (IGrouping<int, (ElementKind Kind, int Index)> ofFace in owners)
        {
            isGone[ofFace.Key] = !ofFace.Any(owner => elements.IsAlive(owner.Kind, owner.Index));
        }
    }

    private List<(int Face, ElementKind Kind, int Index)> Owners()
    {
        ILookup<int, int> facesAtNode = Enumerable.Range(0, faces.Length).ToLookup(face => faces[face].Segment.A);
        List<(int, ElementKind, int)> found = [];
        foreach (ElementKind kind in (ElementKind[])[ElementKind.Solid, ElementKind.Shell])
        {
            MeshElement[] all = State.Model.Mesh.Elements(kind);
            for (int index = 0; index < all.Length; index++)
            {
                ReadOnlySpan<int> corners = all[index].Nodes[..Mesh.CornerCount(kind)];
                foreach (int corner in corners)
                {
                    foreach (int face in facesAtNode[corner])
                    {
                        if (corners.Contains(faces[face].Segment.B) && corners.Contains(faces[face].Segment.C) && corners.Contains(faces[face].Segment.D))
                        {
                            found.Add((face, kind, index));
                        }
                    }
                }
            }
        }

        return found;
    }
}
