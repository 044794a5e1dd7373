using Crumple.Numerics;
using Xunit.Abstractions;

namespace Crumple.Tests.Elements;

/// <summary>Beam theory, and the problems of MacNeal and Harder (1985). Each prints its result over the reference.</summary>
public class BenchmarkTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("hexahedron 1", 1, 1, 0.98, 1.02)]
    [InlineData("hexahedron 1", 1, 0.1, 0.98, 1.02)]
    [InlineData("hexahedron 2", 2, 2, 0.95, 1.05)]
    [InlineData("hexahedron -1", 2, 0.1, 0.95, 1.05)]
    [InlineData("hexahedron -2", 2, 0.1, 0.95, 1.05)]
    [InlineData("hexahedron 2", 2, 0.1, 0, 0.1)]
    [InlineData("wedge 15", 2, 2, 0.95, 1.05)]
    public void ASolidCantileverBendsAsABeam(string formulation, int layers, double depth, double least, double most)
    {
        using ElementRig rig = new(TestMesh.Block(formulation, (20, 1, layers), (u, v, w) => new(20 * u, v, depth * w), Material(210, 0.3)));
        double[] load = rig.Field(at => new(0, 0, at.X == 20 ? 0.5 / (layers + 1) : 0));
        Check(Work(load, rig.Solve(load, (at, _) => at.X == 0)) / Cantilever(20, 1, depth), least, most);
    }

    [Theory]
    [InlineData("quadrilateral 16", 1, 10, 0.99, 1.01)]
    [InlineData("quadrilateral 16", 2, 10, 0.98, 1.01)]
    [InlineData("quadrilateral 2", 2, 10, 0.98, 1.01)]
    [InlineData("triangle 4", 2, 10, 0.97, 1.01)]
    [InlineData("beam 1", 1, 10, 0.995, 1.001)]
    [InlineData("beam 2", 2, 1, 0.99999, 1.00001)]
    public void ACantileverOfOneStripBendsAsABeam(string formulation, int axis, int count, double least, double most)
    {
        bool beam = formulation.StartsWith("beam", StringComparison.Ordinal);
        using ElementRig rig = new(TestMesh.Block(formulation, (count, 1, 0), (u, v, _) => new(20 * u, v, 0), thickness: beam ? 1 : 0.1, hourglass: "4,0.1"));
        double[] load = rig.Field(at => (at.X < 20 ? 0 : beam ? 1 : 0.5) * Vector3d.Axis(axis));
        double expected = beam ? Cantilever(20, 1, 1) : axis == 1 ? Cantilever(20, 0.1, 1) : Cantilever(20, 1, 0.1);
        Check(Work(load, rig.Solve(load, (at, _) => at.X == 0)) / expected, least, most);
    }

    [Theory]
    [InlineData(8, 0.97)]
    [InlineData(16, 0.98)]
    public void TheScordelisLoRoofSags(int count, double least)
    {
        const double Angle = 40 * Math.PI / 180;
        using ElementRig rig = new(TestMesh.Block("quadrilateral 16", (count, count, 0), (u, v, _) => new(25 * u, 25 * Math.Sin(Angle * v), 25 * Math.Cos(Angle * v)), Material(4.32e8, 0), 0.25));
        double each = 90 * 25 * 25 * Angle / (count * count), edge = 25 * Math.Sin(Angle);
        double[] load = rig.Field(at => new(0, 0, -each * (at.X is 0 or 25 ? 0.5 : 1) * (at.Y == 0 || at.Y > edge - 1e-9 ? 0.5 : 1)));
        double[] sag = rig.Solve(load, (at, freedom) => (at.X == 0 && freedom is 1 or 2) || (at.X == 25 && freedom is 0 or 4 or 5) || (at.Y == 0 && freedom is 1 or 3 or 5));
        Check(-sag[^4] / 0.3024, least, 1.02);
    }

    [Theory]
    [InlineData(0.32, 2, 5.424e-3)]
    [InlineData(0.32, 1, 1.754e-3)]
    [InlineData(0.05, 2, 1.390)]
    [InlineData(0.05, 1, 0.3431)]
    public void TheTwistedBeamBends(double thickness, int axis, double expected)
    {
        using ElementRig rig = new(TestMesh.Block(
            "quadrilateral 16", (12, 2, 0), (u, v, _) => new(12 * u, 1.1 * (v - 0.5) * Math.Cos(u * Math.PI / 2), 1.1 * (v - 0.5) * Math.Sin(u * Math.PI / 2)), Material(29e6, 0.22), thickness));
        double[] load = rig.Field(at => (at.X < 12 ? 0 : at.Z == 0 ? 0.5 : 0.25) * Vector3d.Axis(axis));
        Check(Work(load, rig.Solve(load, (at, _) => at.X == 0)) / expected, 0.97, 1.01);
    }

    [Theory]
    [InlineData("tetrahedron 13", 0.55, 1)]
    [InlineData("hexahedron 2", 0.95, 1)]
    [InlineData("tetrahedron 10", 0, 0.1)]
    public void ANearlyIncompressibleStripLocksOnlyThePlainTetrahedron(string formulation, double least, double most)
    {
        using ElementRig rig = new(TestMesh.Block(formulation, (16, 1, 4), (u, v, w) => new(4 * u, v / 4, w), Material(210, 0.4999)));
        double[] load = rig.Field(at => new(0, 0, at.X == 4 ? 0.1 : 0));
        double planeStrain = 0.75 * 4 * 64 / (210 * 0.25) + 4 * 1.2 / (70 * 0.25);
        Check(Work(load, rig.Solve(load, (at, freedom) => at.X == 0 || freedom == 1)) / planeStrain, least, most);
    }

    private static string Material(double modulus, double poisson) => $"*MAT_ELASTIC\n1,1,{modulus},{poisson}\n";

    private static double Work(double[] load, double[] motion) => load.Zip(motion, (a, b) => a * b).Sum();

    private static double Cantilever(double length, double width, double depth) => 4 * Math.Pow(length / depth, 3) / (210 * width) + 1.2 * length * 2.6 / (210 * width * depth);

    private void Check(double ratio, double least, double most)
    {
        output.WriteLine($"{ratio:F4}");
        Assert.InRange(ratio, least, most);
    }
}
