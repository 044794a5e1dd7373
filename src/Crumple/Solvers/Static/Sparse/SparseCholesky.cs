using Crumple.Parallel;

namespace Crumple.Solvers.Static.Sparse;

/// <summary>A multifrontal Cholesky factorisation, whose bits depend on neither the threads nor the vector width.</summary>
internal sealed class SparseCholesky(WorkerTeam team, int vectorBits)
{
    /// <summary>Less work than this is done sooner than it is handed over.</summary>
    private const double FewestSharedOperations = 2e7;
    private readonly Tiles tiles = Tiles.Create(vectorBits);
    private readonly int[][] rowOfEquation = new int[team.Count][];
    private Dissection? dissection;
    private Front[] fronts = [];
    private int[] placeOfVertex = [];

    /// <summary>Runs of fronts that one thread does alone, the largest first, and the fronts above them, whose work is shared.</summary>
    private (int Start, int End)[] subtrees = [];
    private int[] top = [];
    private AlignedArray<double> storage = new(0);

    /// <summary>The entries of the factor.</summary>
    public long Size { get; private set; }

    public double Operations => fronts[^1].Operations;

    /// <summary>Orders the equations, for matrices with the pattern of this one.</summary>
    /// <param name="matrix">Its values are not looked at.</param>
    /// <param name="positions">Where each vertex is.</param>
    public void Analyse(BlockMatrix matrix, Vector3d[] positions)
    {
        dissection = new(matrix, positions);
        placeOfVertex = new int[matrix.VertexCount];
        foreach ((int place, int vertex) in dissection.Order.Index())
        {
            placeOfVertex[vertex] = place;
        }

        for (int share = 0; share < team.Count; share++)
        {
            rowOfEquation[share] = new int[matrix.FirstEquations[^1]];
        }

        MakeFronts(matrix, dissection);
        Size = fronts.Sum(front => front.Size);
        Schedule(dissection.Pieces);
    }

    /// <summary>Factors the matrix plus a diagonal. False if that is not positive definite.</summary>
    public bool Factor(BlockMatrix matrix, double[] diagonal)
    {
        storage = storage.Length >= Size ? storage : new((int)Math.Min(int.MaxValue, Size + Size / 8));
        for (int index = 0, start = 0; index < fronts.Length; start += (int)fronts[index++].Size)
        {
            fronts[index].Place(storage, start);
        }

        bool definite = true;
        Upwards((index, share, shared) =>
        {
            if (Volatile.Read(ref definite))
            {
                Fill(index, matrix, diagonal, rowOfEquation[share]);
                if (!fronts[index].Factor(tiles, shared))
                {
                    Volatile.Write(ref definite, false);
                }
            }
        });
        Array.ForEach(fronts, front => front.Release());
        return definite;
    }

    public void Solve(double[] right, double[] solution)
    {
        Upwards((index, _, shared) => fronts[index].Forward(right, shared));
        for (int i = top.Length - 1; i >= 0; i--)
        {
            fronts[top[i]].Backward(solution, team);
        }

        EachSubtree((start, end, _) =>
        {
            for (int index = end - 1; index >= start; index--)
            {
                fronts[index].Backward(solution, null);
            }
        });
    }

    private void Upwards(Action<int, int, WorkerTeam?> job)
    {
        EachSubtree((start, end, share) =>
        {
            for (int index = start; index < end; index++)
            {
                job(index, share, null);
            }
        });
        Array.ForEach(top, index => job(index, 0, team));
    }

    private void EachSubtree(Action<int, int, int> job)
    {
        int taken = -1;
        team.Run(TakeSubtrees, worthSharing: subtrees.Length > 1);

        void TakeSubtrees(int share)
        {
            for (int next; (next = Interlocked.Increment(ref taken)) < subtrees.Length;)
            {
                job(subtrees[next].Start, subtrees[next].End, share);
            }
        }
    }

    [MethodImpl(Stage)]
    private void MakeFronts(BlockMatrix matrix, Dissection order)
    {
        fronts = new Front[order.Pieces.Count];
        (var boundaries, int[] seenBy) = (new List<int>[fronts.Length], new int[order.Order.Count]);
        for (int index = 0; index < fronts.Length; index++)
        {
            Piece piece = order.Pieces[index];
            List<int> boundary = boundaries[index] = [];
            for (int place = piece.Start; place < piece.End; place++)
            {
                foreach (int other in matrix.NeighboursOf(order.Order[place]))
                {
                    Note(placeOfVertex[other]);
                }
            }

            Array.ForEach(piece.Children, child => boundaries[child].ForEach(Note));
            boundary.Sort();
            fronts[index] = new(EquationsOf(Enumerable.Range(piece.Start, piece.End - piece.Start)), EquationsOf(boundary), Array.ConvertAll(piece.Children, child => fronts[child]));

            void Note(int place)
            {
                if (place >= piece.End && seenBy[place] != index + 1)
                {
                    seenBy[place] = index + 1;
                    boundary.Add(place);
                }
            }
        }

        List<int> EquationsOf(IEnumerable<int> places)
        {
            List<int> equations = [];
            foreach (int place in places)
            {
                for (int vertex = order.Order[place], i = 0; i < matrix.SizeOf(vertex); i++)
                {
                    equations.Add(matrix.FirstEquations[vertex] + i);
                }
            }

            return equations;
        }
    }

    private void Schedule(List<Piece> pieces)
    {
        double largest = team.Count == 1 ? Operations : Math.Max(FewestSharedOperations, Operations / (8 * team.Count));
        top = [.. Enumerable.Range(0, fronts.Length).Where(index => fronts[index].Operations > largest)];
        int[] roots = top.Length == 0 ? [fronts.Length - 1] : [.. top.SelectMany(index => pieces[index].Children).Except(top)];
        subtrees = [.. roots.OrderByDescending(root => fronts[root].Operations).Select(root => (FirstBeneath(root), root + 1))];

        int FirstBeneath(int index) => pieces[index].Children is [int first, ..] ? FirstBeneath(first) : index;
    }

    [MethodImpl(Stage)]
    private void Fill(int index, BlockMatrix matrix, double[] diagonal, int[] rows)
    {
        (Front front, Piece piece) = (fronts[index], dissection!.Pieces[index]);
        front.NumberRows(rows);
        front.Open();
        for (int place = piece.Start; place < piece.End; place++)
        {
            int vertex = dissection.Order[place], size = matrix.SizeOf(vertex), first = matrix.FirstEquations[vertex], column = rows[first];
            ReadOnlySpan<int> neighbours = matrix.NeighboursOf(vertex);
            for (int entry = 0; entry < neighbours.Length; entry++)
            {
                int other = neighbours[entry], height = matrix.SizeOf(other), row = rows[matrix.FirstEquations[other]];
                ReadOnlySpan<double> block = matrix.BlockAt(vertex, entry);
                for (int j = 0; j < size && placeOfVertex[other] >= place; j++)
                {
                    for (int i = other == vertex ? j : 0; i < height; i++)
                    {
                        front.Entry(row + i, column + j) = block[vertex <= other ? j * height + i : i * size + j];
                    }
                }
            }

            for (int j = 0; j < size; j++)
            {
                front.Entry(column + j, column + j) += diagonal[first + j];
            }
        }
    }
}
