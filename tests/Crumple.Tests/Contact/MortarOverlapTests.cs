using Crumple.Contact.Geometry;
using Crumple.Numerics;

namespace Crumple.Tests.Contact;

public class MortarOverlapTests
{
    private static readonly Vector3d[] Square = [new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0)];

    [Fact]
    public void ASquareOnItselfGivesTheConsistentMassMatrix()
    {
        MortarPoint[] points = Overlap(Square, Square);

        Assert.Equal(4 / 36.0, points.Sum(point => point.Area * point.First[0] * point.Second[0]), 1e-13);
        Assert.Equal(2 / 36.0, points.Sum(point => point.Area * point.First[0] * point.Second[1]), 1e-13);
        Assert.Equal(1 / 36.0, points.Sum(point => point.Area * point.First[0] * point.Second[2]), 1e-13);
    }

    [Fact]
    public void FacesThatShareOnlyASideOrHaveNoAreaDoNotOverlap()
    {
        Assert.Empty(Overlap(Square, [.. Square.Select(corner => corner + new Vector3d(1, 0, 0))]));
        Assert.Empty(Overlap(Square, [new(0.5, 0, 0), new(0.5, 1, 0), new(0.5, 1, 1)]));
        Assert.Empty(Overlap([default, default, default], Square));
    }

    [Fact]
    public void TheOverlapsWithATilingAddUpToTheFaceAndPairPointsAlongItsNormal()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            Vector3d Noise(double size) => size * new Vector3d(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            Matrix3d turn = Matrix3d.Rotation(Noise(6));
            Vector3d[] face = [.. Square.Take(3 + trial % 2).Select(corner => turn * (corner + Noise(0.3)))];
            Vector3d[] grid = [.. Enumerable.Range(0, 64).Select(i => turn * (new Vector3d(0.6 * (i % 8) - 1.5, 0.6 * (i / 8) - 1.5, 0.1) + Noise(0.15)))];
            Vector3d area = 0.5 * Vector3d.Cross(face[2] - face[0], face[^1] - face[1]);
            double sum = 0;
            foreach (Vector3d[] tile in Tiles(grid))
            {
                foreach (MortarPoint point in Overlap(face, tile))
                {
                    sum += point.Area;
                    Assert.True(point.Area > 0);
                    Assert.InRange((At(face, point.First) - At(tile, point.Second)).Across(area.Normalized()).Length, 0, 1e-10);
                }
            }

            Assert.Equal(area.Length, sum, 1e-9);
        }
    }

    /// <summary>Quadrilaterals, and triangles that run either way round.</summary>
    private static IEnumerable<Vector3d[]> Tiles(Vector3d[] grid) => Enumerable.Range(0, 56).Where(i => i % 8 < 7).SelectMany<int, Vector3d[]>(i => (i % 3) switch
    {
        0 => [[grid[i], grid[i + 1], grid[i + 9], grid[i + 8]]],
        1 => [[grid[i + 8], grid[i + 9], grid[i + 1], grid[i]]],
        _ => [[grid[i], grid[i + 1], grid[i + 9]], [grid[i], grid[i + 8], grid[i + 9]]],
    });

    private static Vector3d At(Vector3d[] face, Four<double> shape) => face.Select((corner, i) => shape[i] * corner).Aggregate((a, b) => a + b);

    private static MortarPoint[] Overlap(Vector3d[] first, Vector3d[] second)
    {
        var points = new MortarPoint[MortarOverlap.MostPoints];
        return points[..MortarOverlap.Integrate(first, second, points)];
    }
}
