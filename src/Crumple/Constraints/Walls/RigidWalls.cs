using Crumple.Elements;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints.Walls;

/// <summary>All the rigid walls, which share one look at how fast the nodes are.</summary>
internal sealed class RigidWalls : Feature
{
    private const int FewestShared = 8192;
    private readonly SolverState state;
    private readonly Wall[] walls;
    private readonly Action<int> measureShare;

    /// <summary>Each share's largest velocity components, a cache line apart.</summary>
    private readonly Four<Quad>[] fastest;

    private RigidWalls(SolverState state, double size)
    {
        this.state = state;
        walls = [.. state.Model.All<RigidWall>().Select(wall => new Wall(state, wall, size))];
        (measureShare, fastest) = (MeasureShare, new Four<Quad>[state.Team.Count]);
    }

    public static IEnumerable<Feature> Create(SolverState state, ElementSet elements) => state.Model.All<RigidWall>().Any() ? [new RigidWalls(state, TypicalSize.Of(state.Nodes, elements))] : [];

    public override void AddRows(RowSet rows, int round)
    {
        Vector3d speeds = round == 0 ? Speeds() : default;
        foreach (Wall wall in walls)
        {
            if (round == 0)
            {
                wall.Prepare(speeds);
            }

            wall.AddRows(rows);
        }
    }

    public override void Settle(RowSet rows)
    {
        foreach (Wall wall in walls)
        {
            wall.Settle(rows);
        }
    }

    public override void Archive(StateArchive archive) => Array.ForEach(walls, wall => wall.Archive(archive));

    private Vector3d Speeds()
    {
        state.Team.Run(measureShare, state.Nodes.Count >= FewestShared);
        Quad speeds = default;
        foreach (ref Four<Quad> share in fastest.AsSpan())
        {
            speeds = Quad.Max(speeds, share[0]);
        }

        return (Vector3d)speeds;
    }

    [MethodImpl(Stage)]
    private void MeasureShare(int share)
    {
        (int start, int end) = state.Team.Range(share, state.Nodes.Count);
        ReadOnlySpan<Quad> velocities = state.Nodes.NextVelocity.Quads[start..end];

        // Two maxima, since each waits for its last.
        Quad even = default, odd = velocities.IsEmpty ? default : Quad.Abs(velocities[^1]);
        for (int i = 1; i < velocities.Length; i += 2)
        {
            (even, odd) = (Quad.Max(even, Quad.Abs(velocities[i - 1])), Quad.Max(odd, Quad.Abs(velocities[i])));
        }

        fastest[share][0] = Quad.Max(even, odd);
    }
}
