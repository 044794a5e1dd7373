using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>
/// Bounds how far any two points of a surface can have moved against each other. That tells when a distant pair must be looked at
/// again, and when the global search must run, in place of a fixed count of cycles.
/// </summary>
internal sealed class MotionBudget(SolverState state, Surface surface)
{
    private readonly VectorField searchedAt = new(surface.Vertices.Length);
    private Sums sums;

    /// <summary>The sum, over the steps so far, of the most that two points moved against each other.</summary>
    public double Travel => sums.Travel;

    /// <summary>What is allowed for the change in velocities that this cycle's forces will bring.</summary>
    public double Slack => sums.Slack;

    /// <summary>The most that any gap may close in the next step.</summary>
    public double Reach => sums.Spread * state.Clock.NextStep + sums.Slack;

    /// <summary>The slack that the next step's velocities, as they stand, really need.</summary>
    public double Surprise => state.Nodes.Bounds.Change * state.Clock.NextStep;

    /// <summary>Takes the velocities that a run, or a late-born interface, starts with.</summary>
    public void Start()
    {
        VelocityBounds bounds = VelocityBounds.Empty;
        bounds.Include(state.Nodes.Velocity.Quads[..state.Nodes.Count], state.Nodes.Velocity.Quads);
        (sums.Spread, sums.Slack) = (bounds.Spread, 0);
    }

    /// <summary>Whether a pair that was beyond the margin at the last search could touch within the next step.</summary>
    public bool NeedsSearch()
    {
        if (Travel + Reach <= sums.SafeUntil)
        {
            return false;
        }

        // Vibration spends travel and gets nowhere, so look at how far things have really moved.
        double left = sums.Margin - Moved();
        sums.SafeUntil = Travel + left;
        return left < Math.Max(Reach, 0.05 * sums.Margin);
    }

    [MethodImpl(Stage)]
    public void Searched(double margin)
    {
        (sums.Margin, sums.SafeUntil) = (margin, Travel + margin);
        for (int vertex = 0; vertex < searchedAt.Length; vertex++)
        {
            searchedAt.Quads[vertex] = state.Nodes.Position.Quads[surface.VertexNodes[vertex]];
        }
    }

    public void Widen() => sums.Slack = 1.5 * Surprise;

    /// <summary>Counts the step, whose velocities are final.</summary>
    public void EndCycle()
    {
        sums.Spread = state.Nodes.Bounds.Spread;
        sums.Travel += sums.Spread * state.Clock.NextStep;
        sums.Slack = Math.Max(1.5 * Surprise, 0.9 * sums.Slack);
    }

    public void Archive(StateArchive archive)
    {
        archive.Value(ref sums);
        archive.Values(searchedAt.Quads);
    }

    /// <summary>The diagonal of the box around all displacements since the search.</summary>
    [MethodImpl(Stage)]
    private double Moved()
    {
        VelocityBounds bounds = VelocityBounds.Empty;
        ReadOnlySpan<Quad> positions = state.Nodes.Position.Quads, before = searchedAt.Quads;
        int[] nodeOf = surface.VertexNodes;
        bool[] retired = state.Nodes.IsRetired;
        for (int vertex = 0; vertex < nodeOf.Length; vertex++)
        {
            if (!retired[nodeOf[vertex]])
            {
                bounds.Include(positions[nodeOf[vertex]], before[vertex]);
            }
        }

        return bounds.Change;
    }

    private struct Sums
    {
        public double Travel, Slack, Margin, SafeUntil;

        /// <summary>The most that two velocities differed over the last step.</summary>
        public double Spread;
    }
}
