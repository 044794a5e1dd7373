using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>
/// Bounds how far any two points of a surface can have moved against each other. That tells when a distant pair must be looked at
/// again, and when the global search must run, in place of a fixed count of cycles.
/// </summary>
internal sealed class MotionBudget
{
    private const int FewestShared = 2048;
    private readonly SolverState state;
    private readonly Surface surface;
    private readonly VectorField searchedAt;
    private readonly Four<Quad>[] shares;
    private readonly Action<int> measureShare;
    private int[] active = [];
    private int activeCount;
    private bool displacements;
    private Sums sums;

    public MotionBudget(SolverState state, Surface surface)
    {
        (this.state, this.surface, searchedAt) = (state, surface, new(surface.Vertices.Length));
        (shares, measureShare) = (new Four<Quad>[state.Team.Count], MeasureShare);
    }

    /// <summary>The sum, over the steps so far, of the most that two points moved against each other.</summary>
    public double Travel => sums.Travel;

    /// <summary>What is allowed for the change in velocities that this cycle's forces will bring.</summary>
    public double Slack => sums.Slack;

    /// <summary>The most that any gap may close in the next step.</summary>
    public double Reach => sums.Spread * state.Clock.NextStep + sums.Slack;

    /// <summary>The slack that the next step's velocities really needed, when they were last measured.</summary>
    public double Surprise { get; private set; }

    /// <summary>Takes the velocities that a run, or a late-born interface, starts with.</summary>
    public void Start()
    {
        ListActive();
        (displacements, sums.Slack) = (false, 0);
        Quad low = Quad.All(double.MaxValue), high = Quad.All(double.MinValue);
        foreach (int vertex in active.AsSpan(0, activeCount))
        {
            Quad velocity = state.Nodes.Velocity.Quads[surface.Vertices[vertex].Node];
            (low, high) = (Quad.Min(low, velocity), Quad.Max(high, velocity));
        }

        sums.Spread = activeCount > 0 ? ((Vector3d)(high - low)).Length : 0;
    }

    public void ListActive()
    {
        active = active.Length == surface.Vertices.Length ? active : new int[surface.Vertices.Length];
        activeCount = 0;
        for (int vertex = 0; vertex < active.Length; vertex++)
        {
            active[activeCount] = vertex;
            activeCount += surface.Vertices[vertex].Active ? 1 : 0;
        }
    }

    /// <summary>Whether a pair that was beyond the margin at the last search could touch within the next step.</summary>
    public bool NeedsSearch()
    {
        if (Travel + Reach <= sums.SafeUntil)
        {
            return false;
        }

        // Vibration spends travel and gets nowhere, so look at how far things have really moved.
        double left = sums.Margin - Measure(ofDisplacements: true).Spread;
        sums.SafeUntil = Travel + left;
        return left < Math.Max(Reach, 0.05 * sums.Margin);
    }

    public void Searched(double margin)
    {
        (sums.Margin, sums.SafeUntil) = (margin, Travel + margin);
        for (int vertex = 0; vertex < searchedAt.Length; vertex++)
        {
            searchedAt.Quads[vertex] = state.Nodes.Position.Quads[surface.Vertices[vertex].Node];
        }
    }

    /// <summary>Looks at the next step's velocities as they stand.</summary>
    public void MeasureVelocities()
    {
        (sums.NextSpread, double change) = Measure(ofDisplacements: false);
        Surprise = change * state.Clock.NextStep;
    }

    public void Widen() => sums.Slack = 1.5 * Surprise;

    /// <summary>Counts the step, with the velocities last measured.</summary>
    public void EndCycle()
    {
        sums.Spread = sums.NextSpread;
        sums.Travel += sums.Spread * state.Clock.NextStep;
        sums.Slack = Math.Max(1.5 * Surprise, 0.9 * sums.Slack);
    }

    public void Archive(StateArchive archive)
    {
        archive.Value(ref sums);
        archive.Values(searchedAt.Quads);
    }

    /// <summary>The diagonals of the boxes around all displacements or velocities, and around all changes in velocity.</summary>
    private (double Spread, double Change) Measure(bool ofDisplacements)
    {
        displacements = ofDisplacements;
        state.Team.Run(measureShare, activeCount >= FewestShared);
        Four<Quad> all = shares[0];
        foreach (ref Four<Quad> share in shares.AsSpan(1))
        {
            (all[0], all[1], all[2], all[3]) = (Quad.Min(all[0], share[0]), Quad.Max(all[1], share[1]), Quad.Min(all[2], share[2]), Quad.Max(all[3], share[3]));
        }

        return activeCount == 0 ? default : (((Vector3d)(all[1] - all[0])).Length, ((Vector3d)(all[3] - all[2])).Length);
    }

    [MethodImpl(Stage)]
    private void MeasureShare(int share)
    {
        (int start, int end) = state.Team.Range(share, activeCount);
        Quad low = Quad.All(double.MaxValue), high = Quad.All(double.MinValue), lowChange = low, highChange = high;
        ReadOnlySpan<int> nodeOf = surface.NodeOfVertex;
        if (displacements)
        {
            ReadOnlySpan<Quad> positions = state.Nodes.Position.Quads, before = searchedAt.Quads;
            foreach (int vertex in active.AsSpan(start..end))
            {
                Quad moved = positions[nodeOf[vertex]] - before[vertex];
                (low, high) = (Quad.Min(low, moved), Quad.Max(high, moved));
            }
        }
        else
        {
            ReadOnlySpan<Quad> next = state.Nodes.NextVelocity.Quads, before = state.Nodes.Velocity.Quads;
            foreach (int vertex in active.AsSpan(start..end))
            {
                int node = nodeOf[vertex];
                Quad velocity = next[node], change = velocity - before[node];
                (low, high, lowChange, highChange) = (Quad.Min(low, velocity), Quad.Max(high, velocity), Quad.Min(lowChange, change), Quad.Max(highChange, change));
            }
        }

        (shares[share][0], shares[share][1], shares[share][2], shares[share][3]) = (low, high, lowChange, highChange);
    }

    private struct Sums
    {
        public double Travel, Slack, Margin, SafeUntil;

        /// <summary>The most that two velocities differ, over the last step and over the next.</summary>
        public double Spread, NextSpread;
    }
}
