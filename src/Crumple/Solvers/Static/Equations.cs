using Crumple.State;

namespace Crumple.Solvers.Static;

/// <summary>
/// The unknowns: for each node and rigid body, orthonormal directions in which its supports leave it free, at whatever angle.
/// Rotations are scaled by a length, so that every unknown is a length and every residual a force.
/// </summary>
internal sealed class Equations(Structure structure, double size)
{
    private readonly SolverState state = structure.State;
    private readonly Nodes nodes = structure.State.Nodes;
    private readonly Buffer<Spatial> directions = new();

    /// <summary>By node, and then their number. The nodes of a rigid body have none: its centre has them.</summary>
    public int[] First { get; } = new int[structure.State.Nodes.Count + 1];

    public int Count => directions.Count;

    /// <summary>Some body is held off its centre and can turn, so its free directions change as it does.</summary>
    public bool HasLevers { get; private set; }

    public int CountAt(int node) => First[node + 1] - First[node];

    /// <summary>Whether a node's equations are just the three axes.</summary>
    public bool IsPlain(int node) => CountAt(node) == 3 && state.HeldIndex[node] == 0 && nodes.Body[node] is null;

    /// <summary>Reads the mobilities that the supports have left.</summary>
    [MethodImpl(Stage)]
    public void Renew()
    {
        directions.Clear();
        HasLevers = false;
        for (int node = 0; node < nodes.Count; First[++node] = directions.Count)
        {
            if (nodes.Body[node] is { } body)
            {
                if (node == body.Centre && !body.IsReleased)
                {
                    AddRange(body.Mobility, body.FreeMobility, LengthOf(node));
                    foreach (Spatial motion in directions.Span[First[node]..])
                    {
                        HasLevers |= motion.Linear.LengthSquared is > 1e-10 and < 1 - 1e-10;
                    }
                }
            }
            else if (node < nodes.MeshCount && (nodes.Mass[node] > 0 || structure.Elements.ElementsAtNode[node] > 0))
            {
                bool turns = nodes.HasRotations && nodes.Mass[nodes.RotationOf(node)] > 0;
                Mobility held = new(state.HeldMobilities[state.HeldIndex[node]], default, turns ? state.HeldMobilities[state.HeldIndex[nodes.RotationOf(node)]] : default);
                AddRange(held, new(Matrix3d.Identity, default, Matrix3d.Identity), size);
            }
        }
    }

    /// <summary>How a node moves with each equation of its carrier. Returns their number.</summary>
    [MethodImpl(Inline)]
    public int MotionsOf(int node, Span<Spatial> motions)
    {
        int carrier = nodes.CarrierOf(node), count = CountAt(carrier);
        directions.Span.Slice(First[carrier], count).CopyTo(motions);
        for (int i = 0; i < count && carrier != node; i++)
        {
            motions[i] = motions[i] with { Linear = motions[i].Linear + Vector3d.Cross(motions[i].Angular, nodes.Position[node] - nodes.Position[carrier]) };
        }

        return count;
    }

    /// <summary>The components of forces, already gathered to the centres of bodies, along the free directions.</summary>
    [MethodImpl(Stage)]
    public void Restrict(VectorField forces, double[] residual)
    {
        for (int node = 0, equation = 0; node < nodes.Count; node++)
        {
            Spatial force = nodes.Read(forces, node);
            for (; equation < First[node + 1]; equation++)
            {
                residual[equation] = Spatial.Dot(directions[equation], force);
            }
        }
    }

    [MethodImpl(Stage)]
    public void Expand(double[] unknowns, VectorField move)
    {
        for (int node = 0, equation = 0; node < nodes.Count; node++)
        {
            Spatial sum = default;
            for (; equation < First[node + 1]; equation++)
            {
                sum += unknowns[equation] * directions[equation];
            }

            nodes.Write(move, node, sum);
        }
    }

    /// <summary>Writes the part of a field of forces, or of motions, that lies along the free directions.</summary>
    [MethodImpl(Stage)]
    public void Project(VectorField field, VectorField free, bool ofForces)
    {
        for (int node = 0, equation = 0; node < nodes.Count; node++)
        {
            (Spatial value, Spatial sum, double length) = (nodes.Read(field, node), default, LengthOf(node));
            for (; equation < First[node + 1]; equation++)
            {
                Spatial motion = directions[equation], force = motion with { Angular = length * length * motion.Angular };
                sum += ofForces ? Spatial.Dot(motion, value) * force : Spatial.Dot(force, value) * motion;
            }

            nodes.Write(free, node, sum);
        }
    }

    /// <summary>Turns sums of rotation vectors into their compositions, to the third order, so that a change is a turn about fixed axes.</summary>
    /// <param name="first">The rotations that come first.</param>
    /// <param name="sums">Those plus the ones that follow.</param>
    [MethodImpl(Stage)]
    public void Compose(VectorField first, VectorField sums)
    {
        for (int node = 0; node < nodes.Count && nodes.HasRotations; node++)
        {
            int slot = nodes.RotationOf(node);
            if (CountAt(node) > (nodes.Body[node] is null ? 0 : 5))
            {
                Vector3d turn = first[slot], change = sums[slot] - turn, across = Vector3d.Cross(change, turn);
                sums[slot] += state.HeldMobilities[state.HeldIndex[slot]] * (0.5 * across + Vector3d.Cross(change - turn, across) / 12);
            }
        }
    }

    /// <summary>The stiffness along an equation, from a stiffness for each slot.</summary>
    public double StiffnessOf(int node, int equation, double[] ofSlot) =>
        directions[equation].Linear.LengthSquared * ofSlot[node] + (nodes.HasRotations ? directions[equation].Angular.LengthSquared * ofSlot[nodes.RotationOf(node)] : 0);

    /// <summary>The length by which a carrier's rotations are scaled.</summary>
    public double LengthOf(int node) => node >= nodes.MeshCount && nodes.Body[node] is { IsReleased: false } body ? Math.Max(size, Math.Sqrt(body.Inertia.Trace / body.Mass)) : size;

    /// <summary>Adds a basis of the motions that a mobility allows.</summary>
    [MethodImpl(Stage)]
    private void AddRange(in Mobility held, in Mobility free, double length)
    {
        int first = directions.Count;

        // A lever's turns come first, since they keep their signs as it swings.
        for (int tried = 0, axis = held.Coupling == default ? 0 : 3; tried < 6; tried++, axis = (axis + 1) % 6)
        {
            Spatial push = axis < 3 ? new(Vector3d.Axis(axis), default) : new(default, Vector3d.Axis(axis - 3)), motion = held * push, unheld = free * push;
            for (int earlier = first; earlier < directions.Count; earlier++)
            {
                motion += -Dot(motion, directions[earlier]) * directions[earlier];
            }

            if (Dot(motion, motion) > 1e-12 * Dot(unheld, unheld))
            {
                directions.Add(1 / Math.Sqrt(Dot(motion, motion)) * motion);
            }
        }

        double Dot(Spatial a, Spatial b) => Vector3d.Dot(a.Linear, b.Linear) + length * length * Vector3d.Dot(a.Angular, b.Angular);
    }
}
