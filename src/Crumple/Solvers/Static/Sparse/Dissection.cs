namespace Crumple.Solvers.Static.Sparse;

/// <summary>A separator or a leaf: a run of the elimination order, and the pieces that it separates.</summary>
internal readonly record struct Piece(int Start, int End, int[] Children);

/// <summary>
/// Orders a matrix by nested dissection (George, 1973). Each cut is the best across the three axes and along a breadth-first walk,
/// which follows a mesh round bends.
/// </summary>
internal sealed class Dissection
{
    private const int LeafEquations = 48, FewestHubNeighbours = 300;
    private readonly BlockMatrix matrix;
    private readonly Vector3d[] positions;

    /// <summary>A vertex's place in the set that is being cut; negative for every other.</summary>
    private readonly int[] rank;
    private readonly int[] lowerSeparator, upperSeparator, trial;
    private readonly double[] keys;

    public Dissection(BlockMatrix matrix, Vector3d[] positions)
    {
        (this.matrix, this.positions) = (matrix, positions);
        int count = matrix.VertexCount;
        (rank, trial, keys, lowerSeparator, upperSeparator) = (new int[count], new int[count], new double[count], new int[count + 2], new int[count + 2]);
        Array.Fill(rank, -1);

        // A rigid body that touches much of the mesh would join every cut, so it goes last.
        ILookup<bool, int> isHub = Enumerable.Range(0, count).Where(vertex => matrix.SizeOf(vertex) > 0).ToLookup(vertex => matrix.NeighboursOf(vertex).Length > FewestHubNeighbours);
        Close([.. isHub[true]], [Dissect([.. isHub[false]])]);
    }

    public List<int> Order { get; } = [];

    /// <summary>Children come before their parents.</summary>
    public List<Piece> Pieces { get; } = [];

    private int Close(ReadOnlySpan<int> vertices, int[] children)
    {
        Pieces.Add(new(Order.Count, Order.Count + vertices.Length, children));
        Order.AddRange(vertices);
        return Pieces.Count - 1;
    }

    [MethodImpl(Stage)]
    private int Dissect(int[] set)
    {
        int equations = 0;
        foreach (int vertex in set)
        {
            equations += matrix.SizeOf(vertex);
        }

        Cut best = new(double.MaxValue, 0, false);
        Span<int> sorted = trial.AsSpan(0, set.Length);
        for (int direction = 0; direction < 4 && equations > LeafEquations; direction++)
        {
            set.CopyTo(sorted);
            Arrange(sorted, direction);
            if (BestCut(sorted) is var cut && cut.Cost < best.Cost)
            {
                best = cut;
                sorted.CopyTo(set);
            }
        }

        (List<int> lower, List<int> upper, List<int> separator) = Divide(set, best);
        return lower.Count == 0 || upper.Count == 0 ? Close(set, []) : Close([.. separator], [Dissect([.. lower]), Dissect([.. upper])]);
    }

    [MethodImpl(Stage)]
    private (List<int> Lower, List<int> Upper, List<int> Separator) Divide(int[] set, Cut cut)
    {
        (List<int> lower, List<int> upper, List<int> separator) = ([], [], []);
        Rank(set);
        for (int place = 0; place < set.Length; place++)
        {
            (int lowest, int highest) = Reach(set[place]);
            bool below = place < cut.Place;
            (below == cut.FromLower && lowest < cut.Place && highest >= cut.Place ? separator : below ? lower : upper).Add(set[place]);
        }

        Unrank(set);
        return (lower, upper, separator);
    }

    [MethodImpl(Stage)]
    private void Arrange(Span<int> set, int direction)
    {
        if (direction == 3)
        {
            // The second walk starts from the far end of the first.
            Walk(set);
            set.Reverse();
            Walk(set);
            return;
        }

        for (int i = 0; i < set.Length; i++)
        {
            keys[i] = positions[set[i]][direction];
        }

        keys.AsSpan(0, set.Length).Sort(set);
    }

    [MethodImpl(Stage)]
    private void Walk(Span<int> set)
    {
        Rank(set);
        int[] queue = lowerSeparator;
        for (int head = 0, tail = 0, seed = 0; head < set.Length; head++)
        {
            for (; head == tail; seed++)
            {
                Visit(set[seed], ref tail);
            }

            foreach (int other in matrix.NeighboursOf(queue[head]))
            {
                Visit(other, ref tail);
            }
        }

        queue.AsSpan(0, set.Length).CopyTo(set);

        [MethodImpl(Inline)]
        void Visit(int vertex, ref int tail)
        {
            if (rank[vertex] >= 0)
            {
                (queue[tail++], rank[vertex]) = (vertex, -1);
            }
        }
    }

    /// <summary>A vertex is in the separator of every cut between itself and its farthest neighbour, so one pass prices all cuts.</summary>
    [MethodImpl(Stage)]
    private Cut BestCut(ReadOnlySpan<int> set)
    {
        Rank(set);
        Array.Clear(lowerSeparator, 0, set.Length + 2);
        Array.Clear(upperSeparator, 0, set.Length + 2);
        for (int place = 0; place < set.Length; place++)
        {
            ((int lowest, int highest), int size) = (Reach(set[place]), matrix.SizeOf(set[place]));
            lowerSeparator[place + 1] += size;
            lowerSeparator[highest + 1] -= size;
            upperSeparator[lowest + 1] += size;
            upperSeparator[place + 1] -= size;
        }

        Unrank(set);
        Cut best = new(double.MaxValue, 0, false);
        for (int place = 1, lower = 0, upper = 0; place <= 0.8 * set.Length; place++)
        {
            (lower, upper) = (lower + lowerSeparator[place], upper + upperSeparator[place]);
            double cost = (Math.Min(lower, upper) + 1.0) / ((double)place * (set.Length - place));
            best = place >= 0.2 * set.Length && cost < best.Cost ? new(cost, place, lower < upper || (lower == upper && 2 * place > set.Length)) : best;
        }

        return best;
    }

    [MethodImpl(Inline)]
    private (int Lowest, int Highest) Reach(int vertex)
    {
        (uint lowest, int highest) = (uint.MaxValue, 0);
        foreach (int other in matrix.NeighboursOf(vertex))
        {
            (lowest, highest) = (Math.Min(lowest, (uint)rank[other]), Math.Max(highest, rank[other]));
        }

        return ((int)lowest, highest);
    }

    [MethodImpl(Stage)]
    private void Rank(ReadOnlySpan<int> set)
    {
        for (int place = 0; place < set.Length; place++)
        {
            rank[set[place]] = place;
        }
    }

    [MethodImpl(Stage)]
    private void Unrank(ReadOnlySpan<int> set)
    {
        foreach (int vertex in set)
        {
            rank[vertex] = -1;
        }
    }

    /// <summary>The separator is taken from the vertices before the place, or from those at and after it.</summary>
    private readonly record struct Cut(double Cost, int Place, bool FromLower);
}
