using Crumple.State;

namespace Crumple.Solvers.Explicit;

/// <summary>The two passes over the nodes in a cycle: from forces to velocities, and from velocities to positions.</summary>
internal sealed class NodeIntegrator
{
    /// <summary>Fewer slots than this are done sooner than they are handed over.</summary>
    private const int FewestShared = 1024;
    private readonly Structure structure;
    private readonly SolverState state;
    private readonly Nodes nodes;
    private readonly Action<int> predictShare, moveShare;

    private readonly Extremes[] extremes;
    private readonly int translationBlocks;

    public NodeIntegrator(Structure structure)
    {
        (this.structure, state, nodes) = (structure, structure.State, structure.State.Nodes);
        (predictShare, moveShare) = (PredictShare, MoveShare);
        extremes = new Extremes[state.Team.Count];
        translationBlocks = (nodes.Count >> ForceAccumulator.BlockShift) + 1;
        ForceQuanta.Choose(structure);
    }

    /// <summary>The next step's velocities under the forces and the supports, before any row.</summary>
    public void Predict()
    {
        structure.Supports.Regroup();
        state.Team.Run(predictShare, nodes.SlotCount >= FewestShared);
        CollectExtremes();
        foreach (RigidBody body in state.Bodies)
        {
            if (!body.IsReleased)
            {
                body.GatherForces(state.Forces.Total);
                body.Predict(state.Forces.Total, state.Clock);
            }
        }

        structure.Supports.ApplyDrives();
        foreach (RigidBody body in state.Bodies)
        {
            if (!body.IsReleased && !body.IsStill)
            {
                body.DriveMembers(state.Clock.NextStep);
            }
        }
    }

    /// <summary>Moves everything over the next step, and clears the forces.</summary>
    public void Move()
    {
        foreach (RigidBody body in state.Bodies)
        {
            body.Advance();
        }

        state.Team.Run(moveShare, nodes.SlotCount >= FewestShared);
        nodes.SwapVelocities();
    }

    private void CollectExtremes()
    {
        nodes.Bounds = VelocityBounds.Empty;
        (double force, double moment) = (0, 0);
        foreach (ref Extremes share in extremes.AsSpan())
        {
            nodes.Bounds.Include(share.Velocities);
            (force, moment) = (Math.Max(force, Largest(share.Force)), Math.Max(moment, Largest(share.Moment)));
        }

        if (!double.IsFinite(force + moment))
        {
            int node = Enumerable.Range(0, nodes.SlotCount).First(slot => !state.Forces.Total[slot].IsFinite) % nodes.Count;
            throw new SolutionFailedException("non-finite-value", default, FormattableString.Invariant($"the force on node {nodes.Id[node]} is not finite at time {state.Clock.Time:G6}"),
                "Check the units, the load curves and the materials near that node.");
        }

        ForceQuanta.Coarsen(state.Forces, force, moment);

        static double Largest(Quad quad) => Math.Max(quad.X, Math.Max(quad.Y, quad.Z));
    }

    /// <summary>A share has the translations and the rotations of about the nodes that its elements use.</summary>
    private (int Start, int End) BlocksOf(int share, bool rotations) => (FirstBlock(share, rotations), FirstBlock(share + 1, rotations));

    private int FirstBlock(int share, bool rotations) => share == state.Team.Count ? (rotations ? state.Forces.BlockCount : translationBlocks)
        : Math.Clamp((structure.Elements.FirstNodeOf(share) + (rotations ? nodes.Count : 0)) >> ForceAccumulator.BlockShift, rotations ? translationBlocks : 0, state.Forces.BlockCount);

    [MethodImpl(Stage)]
    private void PredictShare(int share)
    {
        Extremes own = new() { Velocities = VelocityBounds.Empty };
        for (int half = 0; half < 2; half++)
        {
            for ((int block, int end) = BlocksOf(share, half == 1); block < end; block++)
            {
                state.Forces.Collect(block);
                (int first, int last) = state.Forces.SlotsOf(block);
                int split = Math.Clamp(nodes.Count, first, last);
                Accelerate(first, split, ref own.Force);
                Accelerate(split, last, ref own.Moment);
                structure.Supports.HoldBlock(block);
                own.Velocities.Include(nodes.NextVelocity.Quads[first..split], nodes.Velocity.Quads[first..split]);
            }
        }

        extremes[share] = own;
    }

    [MethodImpl(Stage)]
    private void Accelerate(int start, int end, ref Quad largestSoFar)
    {
        ReadOnlySpan<Quad> forces = state.Forces.Total.Quads[start..end], velocities = nodes.Velocity.Quads[start..end];
        Span<Quad> next = nodes.NextVelocity.Quads[start..end];
        ReadOnlySpan<double> inverseMass = nodes.InverseMass.AsSpan(start..end);
        double kick = state.Clock.Kick;
        Quad top = largestSoFar, sum = default;
        for (int i = 0; i < forces.Length; i++)
        {
            next[i] = Quad.Fma(kick * inverseMass[i], forces[i], velocities[i]);
            top = Quad.Max(Quad.Abs(forces[i]), top);
            sum += forces[i];
        }

        // The sum carries a value that is not finite, which the maximum may drop.
        largestSoFar = Quad.Fma(0, sum, top);
    }

    [MethodImpl(Stage)]
    private void MoveShare(int share)
    {
        double step = state.Clock.NextStep;
        for (int half = 0; half < 2; half++)
        {
            (int firstBlock, int endBlock) = BlocksOf(share, half == 1);
            int start = Math.Min(firstBlock << ForceAccumulator.BlockShift, nodes.SlotCount), end = Math.Min(endBlock << ForceAccumulator.BlockShift, nodes.SlotCount);
            state.Forces.Total.Quads[start..end].Clear();
            Span<Quad> positions = nodes.Position.Quads[Math.Min(start, nodes.Count)..Math.Min(end, nodes.Count)];
            ReadOnlySpan<Quad> velocities = nodes.NextVelocity.Quads.Slice(start, positions.Length);
            for (int i = 0; i < positions.Length; i++)
            {
                positions[i] = Quad.Fma(step, velocities[i], positions[i]);
            }
        }
    }

    /// <summary>The largest components of force and moment that a share met, and the bounds of its velocities.</summary>
    private struct Extremes
    {
        public Quad Force, Moment;
        public VelocityBounds Velocities;
    }
}
