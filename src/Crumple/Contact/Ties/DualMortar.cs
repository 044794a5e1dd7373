using Crumple.Contact.Geometry;
using Crumple.Contact.Surfaces;
using Crumple.State;

namespace Crumple.Contact.Ties;

/// <summary>
/// The area weights of a surface tie, by Wohlmuth's (2000) dual mortar method. They carry a uniform stress across meshes that do not match,
/// and each row still has only one node of the first side. The dual functions are fitted to the covered part of each face.
/// </summary>
internal sealed class DualMortar(Surface surface, Nodes nodes, TieSearch search)
{
    /// <summary>A face that is covered less would have to extrapolate too far; one that is covered more has met two layers.</summary>
    private const double LeastCover = 0.5, MostCover = 1.1;
    private const double LeastCosine = 0.7;
    private readonly List<(int Vertex, int Node, double Integral)> integrals = [];
    private readonly List<(int Face, MortarPoint Point)> points = [];
    private readonly MortarPoint[] overlap = new MortarPoint[MortarOverlap.MostPoints];

    /// <summary>For each vertex, the nodes of the second side with their integrals, which add up to the vertex's tied area.</summary>
    public ILookup<int, Term> Integrate(Foothold[] footholds)
    {
        foreach (ref Face face in surface.Faces.AsSpan())
        {
            bool tied = face.Active && face.Corners > 2 && face.Sides == Sides.First;
            double gap = 0;
            foreach (int vertex in face.Vertices)
            {
                (tied, gap) = (tied && footholds[vertex].Status == TieStatus.Tied, Math.Max(gap, footholds[vertex].Point.Offset.Length));
            }

            if (tied && Cover(face, gap) is > LeastCover and < MostCover)
            {
                AddIntegrals(face);
            }
        }

        return integrals.ToLookup(entry => entry.Vertex, entry => new Term(entry.Node, entry.Integral));
    }

    /// <summary>Solves a small positive definite system for several right-hand sides, in place.</summary>
    private static void Solve(Span<Four<double>> matrix, Span<Four<double>> sides)
    {
        for (int pivot = 0; pivot < matrix.Length; pivot++)
        {
            for (int row = 0; row < matrix.Length; row++)
            {
                double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
                for (int column = 0; column < matrix.Length; column++)
                {
                    matrix[row][column] -= factor * matrix[pivot][column];
                    sides[row][column] -= factor * sides[pivot][column];
                }
            }
        }

        for (int row = 0; row < matrix.Length; row++)
        {
            foreach (ref double value in sides[row])
            {
                value /= matrix[row][row];
            }
        }
    }

    /// <summary>Collects the quadrature points of a face whose corners are at most a gap from the second side, and returns the share of it that they cover.</summary>
    private double Cover(in Face face, double gap)
    {
        Four<Vector3d> own = CornersOf(face);
        Vector3d area = face.AreaVector(nodes.Position);
        double covered = 0;
        points.Clear();
        foreach (int index in search.Near(face.Bounds(nodes.Position, gap)))
        {
            ref Face other = ref surface.Faces[index];
            double facing = -Vector3d.Dot(area.Normalized(), other.AreaVector(nodes.Position).Normalized());
            if ((face.OneSided && other.OneSided ? facing : Math.Abs(facing)) < LeastCosine)
            {
                continue;
            }

            Four<Vector3d> theirs = CornersOf(other);
            int count = MortarOverlap.Integrate(own[..face.Corners], theirs[..other.Corners], overlap);
            if (count > 0 && (At(own, overlap[0].First) - At(theirs, overlap[0].Second)).Length <= gap + search.Reach(index, 0))
            {
                foreach (MortarPoint point in overlap.AsSpan(0, count))
                {
                    points.Add((index, point));
                    covered += point.Area;
                }
            }
        }

        return covered / area.Length;

        static Vector3d At(in Four<Vector3d> corners, in Four<double> shape) => shape[0] * corners[0] + shape[1] * corners[1] + shape[2] * corners[2] + shape[3] * corners[3];
    }

    private void AddIntegrals(in Face face)
    {
        // Column i of the solution of mass * duals = diagonal holds corner i's dual function in terms of the shape functions.
        Four<Four<double>> mass = default, duals = default;
        foreach ((_, MortarPoint point) in points)
        {
            for (int i = 0; i < face.Corners; i++)
            {
                duals[i][i] += point.Area * point.First[i];
                for (int j = 0; j < face.Corners; j++)
                {
                    mass[i][j] += point.Area * point.First[i] * point.First[j];
                }
            }
        }

        Solve(mass[..face.Corners], duals);
        Buffer<Term> sums = new();
        for (int i = 0; i < face.Corners; i++)
        {
            sums.Clear();
            foreach ((int other, MortarPoint point) in points)
            {
                double dual = duals[0][i] * point.First[0] + duals[1][i] * point.First[1] + duals[2][i] * point.First[2] + duals[3][i] * point.First[3];
                for (int corner = 0; corner < surface.Faces[other].Corners; corner++)
                {
                    BondSet.Accumulate(sums, surface.Faces[other].Nodes[corner], point.Area * dual * point.Second[corner]);
                }
            }

            foreach (Term sum in sums.Span)
            {
                integrals.Add((face.Vertices[i], sum.Slot, sum.Weight));
            }
        }
    }

    private Four<Vector3d> CornersOf(in Face face)
    {
        Four<Vector3d> corners = default;
        for (int corner = 0; corner < 4; corner++)
        {
            corners[corner] = nodes.Position[face.Nodes[corner]];
        }

        return corners;
    }
}
