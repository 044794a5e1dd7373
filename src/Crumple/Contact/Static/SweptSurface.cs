using Crumple.Contact.Search;
using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Static;

/// <summary>
/// A surface at the start of a step and as it is being tried. Searches cover all that it sweeps in between, and sides are told
/// from the start, so that nothing is lost however far a trial has gone through.
/// </summary>
internal sealed class SweptSurface(Surface surface, Nodes nodes, PairRules rules, bool[] suspended)
{
    /// <summary>Pairs within this share of a face's size get a row, so that the model problem sees them close.</summary>
    public const double Reach = 0.5;

    /// <summary>Where faces lie on each other, their mean gap is enforced, and a node or an edge may sink by this share of their size.</summary>
    private const double Sinking = 0.02;
    private readonly BoxTree tree = new();
    private readonly Box[] boxes = new Box[surface.Faces.Length];

    public Surface Surface => surface;

    public PairRules Rules => rules;

    public VectorField Now => nodes.Position;

    public VectorField Start { get; private set; } = nodes.Position;

    /// <summary>Unit normals by face; zero for beams.</summary>
    public Vector3d[] Normals { get; } = new Vector3d[surface.Faces.Length];

    public Vector3d[] StartNormals { get; } = new Vector3d[surface.Faces.Length];

    /// <summary>The touches of the last equilibrium.</summary>
    public Touches Settled { get; set; } = new();

    /// <summary>Goes from 0 at one value to 1 at another, without a kink.</summary>
    public static double Ramp(double value, double zeroAt, double oneAt)
    {
        double share = Math.Clamp((value - zeroAt) / (oneAt - zeroAt), 0, 1);
        return share * share * (3 - 2 * share);
    }

    /// <summary>How deep a point may be where its own faces look at the other side as squarely as this cosine says.</summary>
    public static double Allowance(double facing, double size, double radius) => Ramp(facing, 0.85, 0.95) * (radius > 0 ? 0.5 * radius : Sinking * size);

    public void Open(VectorField start)
    {
        Start = start;
        surface.Renew();
        FindNormals(start, StartNormals);
        Fit();
        tree.Build(boxes);
    }

    public void Update()
    {
        FindNormals(Now, Normals);
        Fit();
        tree.Refit(boxes);
    }

    public bool IsSuspended(int node) => suspended[node];

    public bool Acts(in Face face) => face.Active && !(suspended[face.Nodes[0]] || suspended[face.Nodes[1]] || suspended[face.Nodes[2]] || suspended[face.Nodes[3]]);

    /// <summary>The faces that come within reach of what some nodes sweep, in order.</summary>
    [MethodImpl(Stage)]
    public void Near(ReadOnlySpan<int> points, double margin, Buffer<int> found)
    {
        tree.Query(Sweep(points, margin), found);
        found.Span.Sort();
    }

    /// <summary>
    /// Which way round a normal pushes an owner whose other side has no inside: as in the last equilibrium; else as they stood at the
    /// start of the step; else, if it has come in from the side, as they stand.
    /// </summary>
    public double SideOf(TouchKind kind, int owner, int otherPart, Vector3d normal, Vector3d offset, Vector3d startNormal, Vector3d startOffset)
    {
        double before = Vector3d.Dot(startOffset, startNormal);
        bool ahead = Pressed(normal), behind = Pressed(-normal);
        return before * before > 0.8 * startOffset.LengthSquared ? Math.Sign(before)
            : ahead != behind ? (ahead ? 1 : -1)
            : (before * before > 0.09 * startOffset.LengthSquared ? before : Vector3d.Dot(offset, normal)) < 0 ? -1 : 1;

        bool Pressed(Vector3d direction) => Settled.Find(kind, owner, otherPart, direction) is >= 0 and int place && Settled.All[place].Traction != default;
    }

    /// <summary>The largest cosine at which some faces looked against a direction at the start.</summary>
    public double Facing(ReadOnlySpan<int> faces, Vector3d direction)
    {
        double facing = -1;
        foreach (int index in faces)
        {
            double cosine = -Vector3d.Dot(StartNormals[index], direction);
            facing = surface.Faces[index].Active ? Math.Max(facing, surface.Faces[index].OneSided ? cosine : Math.Abs(cosine)) : facing;
        }

        return facing;
    }

    /// <summary>Whether a face shares a node with any of some others. Such neighbours bend with each other, and do not touch.</summary>
    [MethodImpl(Stage)]
    public bool Adjoins(ReadOnlySpan<int> faces, in Face other)
    {
        foreach (int index in faces)
        {
            if (surface.Faces[index].Active && surface.Faces[index].Adjoins(other))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Inline)]
    public static Vector3d At(in Face face, in Four<double> weights, VectorField positions) =>
        weights[0] * positions[face.Nodes[0]] + weights[1] * positions[face.Nodes[1]] + weights[2] * positions[face.Nodes[2]] + weights[3] * positions[face.Nodes[3]];

    [MethodImpl(Stage)]
    private void FindNormals(VectorField positions, Vector3d[] normals)
    {
        for (int face = 0; face < normals.Length; face++)
        {
            normals[face] = surface.Faces[face].Corners > 2 ? surface.Faces[face].AreaVector(positions).Normalized() : default;
        }
    }

    [MethodImpl(Stage)]
    private void Fit()
    {
        for (int index = 0; index < boxes.Length; index++)
        {
            ref Face face = ref surface.Faces[index];
            boxes[index] = Acts(face) ? Sweep(face.Nodes, face.Radius + Reach * face.Size) : Box.Empty;
        }
    }

    [MethodImpl(Inline)]
    public Box Sweep(ReadOnlySpan<int> points, double margin)
    {
        Quad low = Now.Quads[points[0]], high = low;
        foreach (int node in points)
        {
            (low, high) = (Quad.Min(low, Quad.Min(Now.Quads[node], Start.Quads[node])), Quad.Max(high, Quad.Max(Now.Quads[node], Start.Quads[node])));
        }

        return Box.Around(low, high, margin);
    }
}
