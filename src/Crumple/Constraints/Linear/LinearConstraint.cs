using Crumple.State;

namespace Crumple.Constraints.Linear;

/// <summary>Rows that hold sums of velocities at zero. What the iteration misses in one step is made up in the next, so nothing drifts.</summary>
internal abstract class LinearConstraint(SolverState state, int rowCount, double size) : Feature
{
    private readonly (Vector3d Force, Vector3d Drift, int Row)[] memory = new (Vector3d, Vector3d, int)[rowCount];

    protected SolverState State => state;

    public sealed override void AddRows(RowSet rows, int round)
    {
        if (round == 0)
        {
            foreach (ref (Vector3d Force, Vector3d Drift, int Row) entry in memory.AsSpan())
            {
                entry.Row = -1;
            }

            AddRows(rows);
        }
    }

    public sealed override void Settle(RowSet rows)
    {
        Power power = default;
        foreach (ref (Vector3d Force, Vector3d Drift, int Row) entry in memory.AsSpan())
        {
            if (entry.Row >= 0)
            {
                ref Row row = ref rows[entry.Row];
                Vector3d missed = state.Clock.NextStep * rows.Relative(row, state.Nodes.NextVelocity), along = Vector3d.Dot(missed, row.Normal) * row.Normal;
                (entry.Force, entry.Drift) = (row.Force, entry.Drift + row.Kind switch { RowKind.Along => along, RowKind.Across => missed - along, _ => missed });
                power += rows.PowerOf(entry.Row, state.Nodes);
            }
        }

        state.Energy.Book(Account.Internal, power);
    }

    public sealed override void Archive(StateArchive archive) => archive.Values(memory.AsSpan());

    protected abstract void AddRows(RowSet rows);

    /// <summary>Starts one of its rows, whose terms follow.</summary>
    protected void StartRow(RowSet rows, int index, RowKind kind, Vector3d normal = default) => memory[index].Row = rows.Add(new()
    {
        Kind = kind,
        Normal = normal,
        Target = -memory[index].Drift / state.Clock.NextStep,
        Size = size,
        Force = memory[index].Force,
    });
}
