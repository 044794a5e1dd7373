using Crumple.Modeling;
using Crumple.Parallel;

namespace Crumple.State;

/// <summary>What every part of a run shares.</summary>
internal sealed class SolverState
{
    private readonly Dictionary<int, Part> partsById;

    public SolverState(Model model, WorkerTeam team, DiagnosticList diagnostics)
    {
        (Model, Team, Diagnostics) = (model, team, diagnostics);
        partsById = model.Parts.ToDictionary(part => part.Id);
        int spare = model.Parts.Count(part => part.IsRigid) + model.Definitions.Sum(definition => definition.SpareNodes);
        Batches = ElementBatch.Sort(model.Mesh);
        Nodes = new(model.Mesh, ElementBatch.NodeOrder(model.Mesh, Batches), spare, rotations: spare > 0 || model.Mesh.ElementCount > model.Mesh.Solids.Length || model.All<PointMass>().Any());
        Forces = new(Nodes.SlotCount, team.Count);
        Energy = new(Clock);
    }

    public Model Model { get; }

    public WorkerTeam Team { get; }

    public DiagnosticList Diagnostics { get; }

    public Clock Clock { get; } = new();

    public ElementBatch[] Batches { get; }

    public Nodes Nodes { get; }

    public NodalForces Forces { get; }

    public EnergyLedger Energy { get; }

    public List<RigidBody> Bodies { get; } = [];

    /// <summary>The body of each rigid part and nodal rigid body, by id; merged parts share one.</summary>
    public Dictionary<int, RigidBody> BodyOfPart { get; } = [];

    /// <summary>By contact, part and other part; the peak is the penetration.</summary>
    public ForceRecords ContactForces { get; } = new();

    /// <summary>By wall; the scalar is the normal force.</summary>
    public ForceRecords WallForces { get; } = new();

    /// <summary>How far each wall has moved, by id.</summary>
    public Dictionary<int, Vector3d> WallTravel { get; } = [];

    /// <summary>By node id.</summary>
    public ForceRecords Reactions { get; } = new();

    public ForceRecords SectionForces { get; } = new();

    /// <summary>For each slot, where <see cref="HeldMobilities"/> has its mobility; 0 if no support holds it.</summary>
    public int[] HeldIndex => field ??= new int[Nodes.SlotCount];

    /// <summary>The mobilities of the supported slots of nodes that are not rigid, for a unit mass. The first is the identity.</summary>
    public Buffer<Matrix3d> HeldMobilities { get; } = new();

    public Part PartOf(int id) => partsById[id];

    /// <summary>The kinetic energy and momentum of the whole model at the present time.</summary>
    [MethodImpl(Stage)]
    public (double Energy, Vector3d Momentum) Motion()
    {
        (double energy, Vector3d momentum) = Nodes.Motion(0, Nodes.Mass.AsSpan(0, Nodes.Count), Clock.ShareBefore);
        double spin = Nodes.Motion(Nodes.Count, Nodes.Mass.AsSpan(Nodes.Count), Clock.ShareBefore).Energy;
        foreach (RigidBody body in Bodies)
        {
            spin += body.SpinEnergy(Clock);
        }

        return (energy + spin, momentum);
    }

    /// <summary>
    /// The work done on the elements up to the present time, with the velocities that the kinetic energy is taken at, over what the
    /// trapezoid rule has summed in them. The two differ by dt²/8 times the elements' forces on the accelerations, which matters only
    /// for ringing near the highest frequency of the mesh. No stable mode takes more than 0.9, so an unstable one still shows in the balance.
    /// </summary>
    [MethodImpl(Stage)]
    public double ElementWorkRatio(double summed)
    {
        double[] mass = Nodes.Mass;
        ReadOnlySpan<Quad> before = Nodes.Velocity.Quads, after = Nodes.NextVelocity.Quads;
        Quad squares = default;
        for (int slot = 0; slot < mass.Length; slot++)
        {
            Quad change = after[slot] - before[slot];
            squares = Quad.Fma(mass[slot], change * change, squares);
        }

        double rise = squares.X + squares.Y + squares.Z - Clock.Kick * Energy.PowerRise;
        foreach (RigidBody body in Bodies)
        {
            int spin = Nodes.RotationOf(body.Centre);
            rise += body.IsReleased ? 0 : Vector3d.Dot(body.AngularImpulse, Nodes.NextVelocity[spin] - Nodes.Velocity[spin]);
        }

        return summed > 0 ? 1 - Math.Clamp(0.5 * Clock.ShareBefore * Clock.ShareBefore * rise / summed, -0.9, 0.9) : 1;
    }

    public void Archive(StateArchive archive)
    {
        Clock.Archive(archive);
        Bodies.ForEach(body => body.Archive(archive));
        Nodes.Archive(archive);
        Forces.Archive(archive);
        Energy.Archive(archive);
        ContactForces.Archive(archive);
        WallForces.Archive(archive);
        Reactions.Archive(archive);
        SectionForces.Archive(archive);
    }
}
