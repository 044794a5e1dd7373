using Crumple.Numerics;

namespace Crumple.Tests.Elements;

/// <summary>What must hold for every formulation, on distorted and warped meshes.</summary>
public class EveryElementTests
{
    private const string Metal = "*MAT_PLASTIC_KINEMATIC\n1,7.85e-6,210,0.3,0.3,2,0.5\n0\n";
    private static readonly string[] Solids = ["hexahedron 1", "hexahedron 2", "hexahedron -1", "wedge 15", "tetrahedron 10", "tetrahedron 13"];
    private static readonly string[] Shells = ["quadrilateral 2", "quadrilateral 16", "triangle 4"];
    private static readonly string[] Others = ["quadrilateral 5", "quadrilateral 9", "beam 1", "beam 3"];

    public static TheoryData<string> Continua => [.. Solids, .. Shells];

    public static TheoryData<string> Bending => [.. Shells];

    public static TheoryData<string> All => [.. Solids, .. Shells, .. Others, "beam 2"];

    [Theory]
    [MemberData(nameof(Continua))]
    public void UniformStrainGivesHookesStressAndNoForceInside(string formulation)
    {
        using ElementRig rig = new(TestMesh.Block(formulation, (3, 3, 3), TestMesh.Distorted));
        bool solid = TestMesh.IsSolid(formulation);
        Matrix3d strain = 1e-7 * new Matrix3d(new(3, 1, solid ? 2 : 0), new(1, -1, 0), new(solid ? 2 : 0, 0, solid ? 1 : -2 * 0.3 / 0.7));
        Matrix3d stress = 210 / 1.3 * (strain + Matrix3d.Diagonal(0.3 / 0.4 * strain.Trace));
        double[] forces = rig.Move(rig.Field(at => strain * at));
        Assert.All(Inside(rig, solid), node => Assert.InRange(ElementRig.Along(forces, node).Length, 0, 1e-7 * stress.X.X));
        Assert.All(Enumerable.Range(0, rig.Structure.Elements.Groups[0].Count), element =>
            Assert.All([0, 1, 2], row => Assert.InRange((rig.Structure.Elements.Groups[0].Describe(element).Stress[row] - stress[row]).Length, 0, 1e-5 * stress.X.X)));
    }

    [Theory]
    [MemberData(nameof(Bending))]
    public void UniformCurvatureStoresThePlatesEnergy(string formulation)
    {
        // The one-point shell passes this test only on rectangles.
        using ElementRig rig = new(TestMesh.Block(formulation, (3, 3, 0), formulation == "quadrilateral 2" ? (u, v, _) => new(u, v, 0) : TestMesh.Distorted, thickness: 0.05));
        const double Curvature = 1e-7;
        rig.Move(rig.Field(at => new(0, 0, Curvature * at.X * at.X / 2), at => new(0, -Curvature * at.X, 0)));
        Assert.Equal(1, rig.Energy / (210 / 0.91 * Math.Pow(0.05, 3) / 24 * Curvature * Curvature), 4);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ALargeRigidRotationTurnsTheForcesAndDoesNoWork(string formulation)
    {
        using ElementRig rig = Curved(formulation);
        double[] before = rig.Move(Shaken(rig, 2e-3));
        double energy = rig.Energy, size = before.Max(Math.Abs);

        // The one-point shells measure tilt by its sine, so their increments are exact only to second order.
        bool exact = formulation is not ("quadrilateral 2" or "quadrilateral 5" or "triangle 4");
        Vector3d turn = (exact ? 1 : 1e-4) * new Vector3d(0.9, -0.7, 0.5);
        Matrix3d rotation = Matrix3d.Rotation(turn);
        double[] after = rig.Move(rig.Field(at => rotation * at - at + turn, _ => turn));
        Assert.Equal(1, rig.Energy / energy, exact ? 1e-9 : 1e-6);
        Assert.All(Enumerable.Range(0, rig.Start.Length), node =>
        {
            Assert.InRange((ElementRig.Along(after, node) - rotation * ElementRig.Along(before, node)).Length, 0, (exact ? 1e-9 : 1e-5) * size);
            Assert.InRange((ElementRig.About(after, node) - rotation * ElementRig.About(before, node)).Length, 0, (exact ? 1e-9 : 1e-5) * size);
        });
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ForcesBalanceAndTheirWorkIsTheEnergy(string formulation)
    {
        using ElementRig rig = Curved(formulation);
        double[] step = Shaken(rig, 2e-4), forces = new double[step.Length];
        double work = 0;
        for (int i = 0; i < 100; i++)
        {
            double[] next = rig.Move(step, 1e-4, large: false);
            work += Enumerable.Range(0, step.Length).Sum(j => (forces[j] + next[j]) / 2 * step[j]);
            forces = next;
        }

        Vector3d force = default, moment = default;
        for (int node = 0; node < rig.Start.Length; node++)
        {
            force += ElementRig.Along(forces, node);
            moment += ElementRig.About(forces, node) + Vector3d.Cross(rig.Position(node), ElementRig.Along(forces, node));
        }

        Assert.InRange(force.Length + moment.Length, 0, 1e-11 * forces.Max(Math.Abs));
        Assert.Equal(1, rig.Energy / work, 1e-3);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void TheStepThatIsTakenIsStable(string formulation)
    {
        Func<double, double, double, Vector3d>[] shapes = [(u, v, w) => new(u, v, w), TestMesh.Distorted, (u, v, w) => new(4 * u, v, 0.5 * w), (u, v, w) => new(u + 0.5 * v, 0.87 * v, w)];
        double[] ratios = [.. from shape in shapes from count in (int[])[1, 3] select Ratio(shape, count)];
        Assert.True(ratios.All(ratio => ratio is > 0.3 and < 1), string.Join(' ', ratios.Select(ratio => $"{ratio:F3}")));

        double Ratio(Func<double, double, double, Vector3d> shape, int count)
        {
            using ElementRig rig = new(TestMesh.Block(formulation, (count, count, count), shape, thickness: 0.1, hourglass: "4,0.1"));
            return 0.9 * rig.Structure.FirstStep.StableStep / rig.CriticalStep();
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void TheBitsDoNotDependOnTheWidthOrTheThreads(string formulation)
    {
        Assert.Equal(Forces(512, 1), Forces(128, 2));

        double[] Forces(int bits, int threads)
        {
            using ElementRig rig = Curved(formulation, bits, threads, formulation == "tetrahedron 13" ? 6 : 3);
            rig.Structure.State.Forces.SetQuanta(Quantum.Above(100), Quantum.Above(100));
            double[] step = Shaken(rig, 3e-4);
            return Enumerable.Range(0, 5).Select(_ => rig.Move(step, 1e-4, large: false)).ToList()[^1];
        }
    }

    private static ElementRig Curved(string formulation, int bits = 512, int threads = 1, int count = 3) => new(
        TestMesh.Block(formulation, (count, count, count), (u, v, w) => TestMesh.Distorted(u, v, w) + new Vector3d(0, 0.2 * u * u, 0.5 * u * v + 0.3 * u * u), formulation == "beam 2" ? TestMesh.Steel : Metal), bits, threads);

    private static double[] Shaken(ElementRig rig, double size)
    {
        Random random = new(7);
        return [.. Enumerable.Range(0, 6 * rig.Start.Length).Select(_ => size * (random.NextDouble() - 0.5))];
    }

    private static IEnumerable<int> Inside(ElementRig rig, bool solid) =>
        Enumerable.Range(0, rig.Start.Length).Where(node => Enumerable.Range(0, solid ? 3 : 2).All(axis => rig.Start[node][axis] is > 0.01 and < 0.99));
}
