using Crumple.Constraints.Joints;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints.Welds;

/// <summary>Two nodes of a weld, held either as a small rigid body or by rows.</summary>
internal sealed record WeldLink(Weld Weld, int Second, RigidBody? Body, JointRows? Rows, WeldGauge? Gauge);

/// <summary>The welds that need attention in each cycle: those that can fail, and those that are held by rows.</summary>
internal sealed class WeldSet : Feature
{
    private readonly SolverState state;
    private readonly WeldLink[] links;
    private readonly bool[] failed;

    /// <summary>For each node, one more than the link whose force is found from that node's motion.</summary>
    private readonly int[] gaugedAt;
    private readonly Vector3d[] rowForces;

    public WeldSet(SolverState state, WeldLink[] links)
    {
        (this.state, this.links, failed, rowForces) = (state, links, new bool[links.Length], new Vector3d[links.Length]);
        (int Index, WeldLink Link)[] gauged = [.. links.Index().Where(entry => entry.Item.Body is not null && entry.Item.Weld.Failure.ByForce)];
        gaugedAt = new int[gauged.Length > 0 ? state.Nodes.SlotCount : 0];
        Array.ForEach(gauged, entry => gaugedAt[entry.Link.Second] = entry.Index + 1);
    }

    public override void AddRows(RowSet rows, int round)
    {
        for (int i = 0; round == 0 && i < links.Length; i++)
        {
            if (links[i].Rows is { } held && !(failed[i] |= held.IsLoose))
            {
                held.AddRows(rows);
            }
        }
    }

    [MethodImpl(Stage)]
    public override void Settle(RowSet rows)
    {
        FindRowForces(rows);
        Power power = default;
        for (int i = 0; i < links.Length; i++)
        {
            if (failed[i])
            {
                continue;
            }

            power += links[i].Rows?.Settle(rows) ?? default;
            if (links[i].Gauge?.Fails(links[i].Rows?.Load.Linear ?? ForceWithinBody(i)) == true)
            {
                Break(i);
            }
        }

        state.Energy.Book(Account.Internal, power);
    }

    public override void Archive(StateArchive archive)
    {
        archive.Values<bool>(failed);
        foreach (WeldLink link in links)
        {
            link.Rows?.Archive(archive);
            link.Gauge?.Archive(archive);
        }
    }

    /// <summary>What the node needed, beyond the forces on it, to move with the body.</summary>
    private Vector3d ForceWithinBody(int link)
    {
        (Nodes nodes, int node) = (state.Nodes, links[link].Second);
        return nodes.MeshMass[node] / state.Clock.Kick * (nodes.NextVelocity[node] - nodes.Velocity[node]) - state.Forces.Total[node] - rowForces[link];
    }

    /// <summary>The solver gives a row's force on a rigid node straight to the body's centre.</summary>
    private void FindRowForces(RowSet rows)
    {
        if (gaugedAt.Length == 0)
        {
            return;
        }

        Array.Clear(rowForces);
        foreach (ref Row row in rows.Rows.Span)
        {
            foreach (Term term in rows.Terms.Span[row.FirstTerm..row.TermEnd])
            {
                Add(term.Slot, term.Weight * row.Force);
            }

            foreach (ref MapTerm term in rows.Maps.Span[row.FirstMap..row.MapEnd])
            {
                Add(term.Slot, row.Force * term.Map);
            }
        }

        void Add(int slot, Vector3d force)
        {
            if (gaugedAt[slot] > 0)
            {
                rowForces[gaugedAt[slot] - 1] += force;
            }
        }
    }

    private void Break(int link)
    {
        failed[link] = true;
        links[link].Body?.Release();
        Weld weld = links[link].Weld;
        state.Diagnostics.Note("weld-failed", weld.Location, FormattableString.Invariant($"the weld of nodes {weld.NodeIds[0]} and {weld.NodeIds[1]} failed at time {state.Clock.Time:G6}"), "");
    }
}
