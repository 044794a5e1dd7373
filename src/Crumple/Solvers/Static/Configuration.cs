using Crumple.Materials;
using Crumple.State;

namespace Crumple.Solvers.Static;

/// <summary>A step in the making: where it starts, and the displacement that is being tried. It shows the nodes and the clock either end.</summary>
internal sealed class Configuration
{
    private readonly Structure structure;
    private readonly Nodes nodes;
    private readonly Clock clock;
    private readonly List<RigidBody> bodies;
    private readonly Matrix3d[] orientations;

    public Configuration(Structure structure)
    {
        (this.structure, nodes, clock, bodies) = (structure, structure.State.Nodes, structure.State.Clock, structure.State.Bodies);
        (Start, Move, LastMove, orientations) = (new(nodes.Count), new(nodes.SlotCount), new(nodes.SlotCount), new Matrix3d[bodies.Count]);
        Origins = [.. Enumerable.Range(0, nodes.Count).Select(node => nodes.Position[node])];
        (Vector3d low, Vector3d high) = (Origins.DefaultIfEmpty().Aggregate(Vector3d.Min), Origins.DefaultIfEmpty().Aggregate(Vector3d.Max));
        Size = Constraints.TypicalSize.Of(nodes, structure.Elements);
        (Extent, Farthest) = (Math.Max(Size, (high - low).Length), Math.Max(Size, Vector3d.Max(high, -low).Length));
    }

    /// <summary>Where the nodes were when the run began.</summary>
    public Vector3d[] Origins { get; }

    /// <summary>Of a typical element.</summary>
    public double Size { get; }

    /// <summary>Of the model.</summary>
    public double Extent { get; }

    /// <summary>From the origin, which sets the rounding of positions.</summary>
    public double Farthest { get; }

    public VectorField Start { get; }

    /// <summary>Displacements and rotation vectors over the step, by slot.</summary>
    public VectorField Move { get; }

    public VectorField LastMove { get; }

    public double From { get; private set; }

    public double To { get; private set; }

    public double Step => To - From;

    /// <summary>Zero until this solver has taken a step.</summary>
    public double LastStep { get; set; }

    /// <summary>Materials feel strain rates only while inertia acts, since time otherwise only counts the load.</summary>
    public bool FeelsRates { get; set; }

    public Increment Increment => FeelsRates ? new(To, Step, Large: true) : new(To, Step, Large: true) { PerTime = 0 };

    /// <summary>Starts a step from the state that the nodes are in, with no displacement.</summary>
    public void Open(double to)
    {
        (From, To) = (clock.Time, to);
        nodes.Position.Quads.CopyTo(Start.Quads);
        Move.Quads.Clear();
        for (int i = 0; i < bodies.Count; i++)
        {
            orientations[i] = bodies[i].Orientation;
        }
    }

    /// <summary>Shows the start of the step, with the displacement as the next velocity, as supports and rows expect.</summary>
    public void Rewind()
    {
        (clock.Time, clock.PreviousStep, clock.NextStep) = (From, LastStep, Step);
        Start.Quads.CopyTo(nodes.Position.Quads);
        LastMove.ScaleInto(LastStep > 0 ? 1 / LastStep : 0, nodes.Velocity);
        Move.ScaleInto(1 / Step, nodes.NextVelocity);
        for (int i = 0; i < bodies.Count; i++)
        {
            bodies[i].Place(orientations[i], Matrix3d.Rotation(0.5 * Move[nodes.RotationOf(bodies[i].Centre)]) * orientations[i]);
        }
    }

    /// <summary>Leaves the mobilities as they are at the end of the step, which is where forces must balance.</summary>
    public void FindMobilities()
    {
        Rewind();
        Place(Move);
        clock.Time = From;
        structure.Supports.Apply();
    }

    /// <summary>Sets the held components of the displacement, and rewinds.</summary>
    public void Impose()
    {
        Rewind();
        Move.ScaleInto(1 / Step, nodes.Velocity);
        structure.Supports.Apply();
        nodes.NextVelocity.ScaleInto(Step, Move);
        DriveMembers(Move);
        Rewind();
    }

    /// <summary>Shows the end of the step after a displacement, whose entries for the nodes of rigid bodies are filled in.</summary>
    [MethodImpl(Stage)]
    public void Place(VectorField move)
    {
        clock.Time = To;
        DriveMembers(move);
        Span<Quad> positions = nodes.Position.Quads, start = Start.Quads, moved = move.Quads;
        for (int node = 0; node < positions.Length; node++)
        {
            positions[node] = start[node] + moved[node];
        }

        move.ScaleInto(1 / Step, nodes.Velocity);
    }

    /// <summary>The largest translation and the largest rotation of a displacement, each as its largest component.</summary>
    [MethodImpl(Stage)]
    public (double Translation, double Rotation) Largest(VectorField move) => (VectorField.Largest(move.Quads[..nodes.Count]), VectorField.Largest(move.Quads[nodes.Count..]));

    public void Archive(StateArchive archive)
    {
        archive.Values(LastMove.Quads);
        LastStep = archive.Exchange(LastStep);
    }

    private void DriveMembers(VectorField move)
    {
        for (int i = 0; i < bodies.Count; i++)
        {
            if (!bodies[i].IsReleased)
            {
                bodies[i].Displace(orientations[i], move);
            }
        }
    }
}
