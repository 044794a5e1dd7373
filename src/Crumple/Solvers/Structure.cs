using Crumple.Constraints;
using Crumple.Elements;
using Crumple.Modeling;
using Crumple.Parallel;
using Crumple.State;

namespace Crumple.Solvers;

/// <summary>A model made ready for either solver: nodes with their masses, elements, rigid bodies, supports and features.</summary>
internal sealed class Structure
{
    /// <summary>Look at the diagnostics afterwards: with errors among them, the structure must not be solved.</summary>
    public Structure(Model model, WorkerTeam team, int vectorBits, DiagnosticList diagnostics)
    {
        (State, VectorBits) = (new(model, team, diagnostics), vectorBits);
        Elements = new(State, vectorBits);
        AddPointMasses();
        Mass = State.Nodes.MeshMass.Sum();
        CheckShapes();
        if (!diagnostics.HasErrors)
        {
            RigidBodyBuilder.Build(State, Elements);
            Mass += State.Bodies.Sum(body => body.Mass - body.Mass / body.MassRatio);
        }

        Features = diagnostics.HasErrors ? [] : [.. FeatureCatalog.Create(State, Elements)];
        Supports = new(State);
        Launch();
    }

    public SolverState State { get; }

    public int VectorBits { get; }

    public ElementSet Elements { get; }

    public Feature[] Features { get; }

    public Supports Supports { get; }

    /// <summary>Without walls and mass scaling.</summary>
    public double Mass { get; }

    /// <summary>The element with the smallest stable step at the start, before any safety factor; a rigid one if nothing deforms.</summary>
    public ElementEvent FirstStep { get; private set; }

    public void Archive(StateArchive archive)
    {
        State.Archive(archive);
        Elements.Archive(archive);
        Array.ForEach(Features, feature => feature.Archive(archive));
    }

    private void AddPointMasses()
    {
        Nodes nodes = State.Nodes;
        foreach (PointMass point in State.Model.All<PointMass>())
        {
            foreach (int node in nodes.IndicesOf(point.NodeIds))
            {
                nodes.AddMass(node, point.Mass);
                nodes.AddMass(nodes.RotationOf(node), point.Inertia);
                nodes.MeshMass[node] += point.Mass;
            }
        }
    }

    private void CheckShapes()
    {
        ElementReport deformable = Elements.Survey(rigid: false), rigid = Elements.Survey(rigid: true);
        FirstStep = deformable.Smallest.Group >= 0 ? deformable.Smallest : rigid.Smallest;
        foreach (ElementEvent found in deformable.Events.Span.ToArray().Concat(rigid.Events.Span.ToArray()))
        {
            ElementPlace place = new(found.Group, found.Element);
            if (!(found.StableStep > 0) && !(Elements.Groups[found.Group].Part.IsRigid && Elements.Groups[found.Group].TotalsOf(found.Element).Mass > 0))
            {
                State.Diagnostics.Error("inverted-element", Elements.MeshElementOf(place).Location, $"{Elements.NameOf(place)} is inside out or has no size",
                    "Check the order of its nodes: a solid's first four run anticlockwise as seen from its last four.");
            }
        }
    }

    private void Launch()
    {
        Nodes nodes = State.Nodes;
        foreach (InitialVelocity start in State.Model.All<InitialVelocity>())
        {
            foreach (int node in nodes.IndicesOf(start.NodeIds))
            {
                nodes.Velocity[node] = start.Velocity + Vector3d.Cross(start.Spin, nodes.Position[node] - start.Centre);
                if (nodes.HasRotations)
                {
                    nodes.Velocity[nodes.RotationOf(node)] = start.NodalSpin;
                }
            }
        }

        foreach (RigidBody body in State.Bodies)
        {
            Spatial motion = body.MeanMotion();
            body.Launch(motion.Linear, motion.Angular);
        }

        foreach (RigidInitialVelocity start in State.Model.All<RigidInitialVelocity>())
        {
            State.BodyOfPart.GetValueOrDefault(start.PartId)?.Launch(start.Velocity, start.Spin);
        }

        Supports.Launch();
    }
}
