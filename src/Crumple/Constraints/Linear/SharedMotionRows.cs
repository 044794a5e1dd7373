using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints.Linear;

/// <summary>
/// Makes nodes share a velocity. The list is halved again and again, and each row equates the mean velocities of two halves:
/// such rows do not disturb each other, so a large set converges far sooner than as a chain or a star.
/// </summary>
internal sealed class SharedMotionRows : LinearConstraint
{
    private readonly SharedMotion definition;
    private readonly int[] members;
    private readonly RowKind kind;
    private readonly Vector3d normal;

    public SharedMotionRows(SolverState state, SharedMotion definition, double size) : base(state, definition.NodeIds.Length, size)
    {
        (this.definition, members) = (definition, [.. state.Nodes.IndicesOf(definition.NodeIds).Order()]);
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => ((int)definition.Shared >> axis & 1) != 0)];
        (kind, normal) = axes.Length switch { 1 => (RowKind.Along, Vector3d.Axis(axes[0])), 2 => (RowKind.Across, Vector3d.Axis(3 - axes.Sum())), _ => (RowKind.Bond, default) };
        Array.ForEach(members, node => TokenMass.Ensure(state.Nodes, node, members));
    }

    protected override void AddRows(RowSet rows)
    {
        if (State.Clock.Time < definition.Death)
        {
            Split(rows, 0, members.Length);
        }
    }

    /// <summary>Returns the mass of the run, which is less once nodes have left it.</summary>
    private double Split(RowSet rows, int start, int end)
    {
        if (end - start < 2)
        {
            return end > start ? MassOf(start) : 0;
        }

        int middle = (start + end) / 2;
        double lower = Split(rows, start, middle), upper = Split(rows, middle, end), scale = Math.Sqrt(0.5 * (end - start));
        if (lower > 0 && upper > 0)
        {
            StartRow(rows, middle, kind, normal);
            for (int i = start; i < end; i++)
            {
                rows.AddTerm(members[i], scale * MassOf(i) / (i < middle ? lower : -upper));
            }
        }

        return lower + upper;
    }

    private double MassOf(int member) => State.Nodes.Mass[State.Nodes.CarrierOf(members[member])];
}
