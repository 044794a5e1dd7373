using Crumple.Contact.Enforcement;
using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Search;

/// <summary>What a pass of the local search works with.</summary>
/// <param name="Travel">So far; see <see cref="MotionBudget"/>.</param>
/// <param name="Reach">The most that any gap may close in the next step.</param>
/// <param name="Slack">What a pair's gap may close beyond what its present velocities say.</param>
/// <param name="Step">The next step.</param>
/// <param name="IsFirst">The interface has just been born.</param>
/// <param name="Supplements">The velocities outran the slack, and rows are added to those that this cycle has already.</param>
internal readonly record struct Pass(double Travel, double Reach, double Slack, double Step, bool IsFirst, bool Supplements);

/// <summary>Turns the candidates that are awake into rows, and sends the others back to sleep. Each share of the work has its own.</summary>
internal abstract class LocalSearch(SolverState state, Surface surface)
{
    /// <summary>Distances below this share of an element's size are round-off.</summary>
    public const double Tiny = 1e-9;

    /// <summary>
    /// Mid-surfaces nearer than this share of their radii were meshed to meet, as along a seam. Which side one is on is then
    /// the mesher's round-off, so it is taken from where the rest of its sheet lies.
    /// </summary>
    public const double SeamShare = 0.05;
    private readonly Buffer<int> awake = new();

    /// <summary>By node: a pair is ignored while any of its nodes is suspended. Null if none ever is.</summary>
    public bool[]? Suspended { get; set; }

    protected Nodes Nodes { get; } = state.Nodes;

    protected Surface Surface { get; } = surface;

    [MethodImpl(Stage)]
    public void Run(Chunk chunk, in Pass pass)
    {
        double due = pass.Travel + pass.Reach;
        if (chunk.FirstWake > due)
        {
            return;
        }

        Span<double> wakes = chunk.Wakes.Span;
        double firstWake = Sweep.AtOrBelow(wakes, due, awake);
        Span<int> all = awake.Span;
        Span<Candidate> candidates = chunk.Candidates.Span;
        int known = chunk.Rows.Count;
        Prepare(all, chunk);
        for (int first = 0, last = 0, cursor = 0; first < all.Length; first = last)
        {
            int owner = candidates[all[first]].Owner;
            while (last < all.Length && candidates[all[last]].Owner == owner)
            {
                last++;
            }

            int start = chunk.Rows.Count;
            Find(owner, all[first..last], chunk, Chunk.RowsOf(chunk.Previous.Span, owner, ref cursor), pass);
            if (pass.Supplements)
            {
                DropKnown(chunk.Rows, known, start);
            }
        }

        foreach (int index in all)
        {
            firstWake = double.MinNative(firstWake, wakes[index]);
        }

        chunk.FirstWake = firstWake;
    }

    /// <summary>Sees all the candidates that are awake, before <see cref="Find"/> is given them in the same order.</summary>
    protected virtual void Prepare(ReadOnlySpan<int> awake, Chunk chunk)
    {
    }

    /// <summary>Adds one owner's rows to the chunk, and sets the wakes of its candidates that were awake.</summary>
    protected abstract void Find(int owner, ReadOnlySpan<int> awake, Chunk chunk, ReadOnlySpan<ContactRow> previous, in Pass pass);

    /// <summary>Gives the last row, an edge's, its history if its gap may close within the step, and else drops it. Returns how long its pair may sleep.</summary>
    [MethodImpl(Stage)]
    protected double KeepIfNear(Buffer<ContactRow> rows, ReadOnlySpan<ContactRow> previous, int tracked, in Pass pass)
    {
        ref ContactRow row = ref rows[rows.Count - 1];
        Quad relative = row.Relative(Nodes.Velocity.Quads);
        double reach = pass.Step * Math.Sqrt(Quad.Dot(relative, relative)) + pass.Slack + Tiny * row.Size;
        if (row.Gap >= reach)
        {
            rows.Resize(rows.Count - 1);
            return row.Gap;
        }

        if (tracked >= 0)
        {
            row.Continue(previous[tracked], reach);
        }
        else
        {
            row.Begin();
        }

        return 0;
    }

    private static void DropKnown(Buffer<ContactRow> rows, int known, int start)
    {
        int kept = start;
        for (int i = start; i < rows.Count; i++)
        {
            bool isNew = true;
            foreach (ref ContactRow row in rows.Span[..known])
            {
                isNew &= row.Owner != rows[i].Owner || row.Other != rows[i].Other;
            }

            if (isNew)
            {
                // This cycle's springs have acted already.
                rows[kept] = rows[i];
                (rows[kept].Shear, rows[kept].ExactForce) = (default, default);
                kept++;
            }
        }

        rows.Resize(kept);
    }
}
