using Crumple.Numerics;

namespace Crumple.Tests.Materials;

/// <summary>Rubbers, foams and fluids, against their own formulas.</summary>
public class SoftMaterialTests
{
    private const string Crush = "*DEFINE_CURVE\n2\n0,0\n0.05,0.5\n0.6,1.05\n0.9,10.05\n", Null = "*MAT_NULL\n1,1000,-1e5\n";
    private const double Slowly = 1e9;

    [Fact]
    public void MooneyRivlinStartsWithItsModuli()
    {
        MaterialPoint point = new MaterialPoint("*MAT_027\n1,0.01,0.1,700,209.091\n0\n").Pull(1e-5, 1, 2);
        Assert.Equal(4000, point.Stress.X.X / 1e-5, 0.5);
        Assert.Equal(-0.1, point.Strain.Y / 1e-5, 1e-4);
    }

    [Fact]
    public void MooneyRivlinStretchesAsIncompressibleRubberAndComesBack()
    {
        MaterialPoint point = new MaterialPoint("*MAT_027\n1,1,0.49995,3,1\n0\n").Pull(Math.Log(2), 1, 200);
        Assert.Equal(1, point.Stress.X.X / (2 * (4 - 0.5) * (3 + 0.5)), 2e-3);
        Assert.Equal(0, point.Stretch(-point.Strain, 1, 7).Stress.X.X, 1e-7);
    }

    [Theory]
    [InlineData("*MAT_027\n1,1,0.4,3,1\n0\n")]
    [InlineData("*MAT_007\n1,1,8\n")]
    [InlineData($"{Null}*EOS_GRUNEISEN\n1,1480,2.56,-1.986,0.227,0.5,2.67\n0\n")]
    [InlineData($"{Null}*EOS_LINEAR_POLYNOMIAL\n1,0,2e9,5e9,9e9,0.3,0.3,0.1\n1e6\n")]
    public void TheWaveModulusCoversTheTangentUnderCompression(string material)
    {
        MaterialPoint point = new MaterialPoint(material).Stretch(new(-0.2, 0, 0));
        (double stress, double modulus) = (point.Stress.X.X, point.WaveModulus);
        Assert.InRange(modulus / ((stress - point.Stretch(new(-1e-6, 0, 0), 1, 1).Stress.X.X) / 1e-6), 0.999, 1.1);
    }

    [Fact]
    public void BlatzKoHasItsStress() =>
        Assert.Equal(8 * (0.9 - Math.Pow(0.9, -1 / 0.074)), new MaterialPoint("*MAT_007\n1,1,8\n").Stretch(new(Math.Log(0.9), 0, 0)).Stress.X.X, 1e-8);

    [Fact]
    public void AViscoelasticSolidRelaxesInShear()
    {
        MaterialPoint point = new MaterialPoint("*MAT_006\n1,1,100,5,1,2\n").Stretch(new(1e-3, -1e-3, 0), 1e-9, 1);
        Assert.Equal(2e-3 * (1 + 4 * Math.Exp(-2)), point.Stretch(default).Stress.X.X, 1e-9);
    }

    [Fact]
    public void AnIdealGasFollowsItsIsentrope() => Assert.Equal(
        1, new MaterialPoint($"{Null}*EOS_LINEAR_POLYNOMIAL\n1,0,0,0,0,0.4,0.4\n2.5e5\n").Stretch(new(-0.3, -0.3, -0.3)).Stress.X.X / (-1e5 * Math.Exp(0.9 * 1.4)), 1e-5);

    [Fact]
    public void OneJumpOfGruneisenLandsOnTheHugoniot()
    {
        // The trapezoid rule for the work of one increment is the Rankine-Hugoniot condition.
        MaterialPoint point = new MaterialPoint($"{Null}*EOS_GRUNEISEN\n1,1480,1.9,0,0,0.5\n0\n").Stretch(new(Math.Log(0.85), 0, 0), 1, 1);
        Assert.Equal(1, point.Stress.X.X / (-1000 * 1480 * 1480.0 * 0.15 / Math.Pow(1 - 1.9 * 0.15, 2)), 1e-9);
    }

    [Fact]
    public void ATableOfPressuresIsFollowedDownToTheCutoff()
    {
        var point = new MaterialPoint($"{Null}*EOS_TABULATED\n1\n0.1,0,-0.1,-0.2\n0\n-5e6,0,1e6,5e6\n0\n0\n0\n");
        Assert.Equal(-3e6, point.Stretch(new(-0.15, 0, 0)).Stress.Y.Y, 1e-3);
        Assert.Equal(1e5, point.Stretch(new(0.2, 0, 0)).Stress.Y.Y, 1e-3);
    }

    [Fact]
    public void FluidsResistOnlyTheRateOfShear()
    {
        var shear = new Vector3d(0.1, -0.1, 0);
        Assert.Equal(2 * 3 * 0.1, new MaterialPoint("*MAT_NULL\n1,1000,0,3\n*EOS_LINEAR_POLYNOMIAL\n1,0,2e3\n0\n").Stretch(shear).Stress.X.X, 1e-6);
        Assert.Equal(-2e9 * 0.01, new MaterialPoint("*MAT_ELASTIC_FLUID\n1,1000,0,0,0,0,2e9\n0\n").Stretch(shear - new Vector3d(0, 0, 0.01)).Stress.X.X, 1e-2);
    }

    [Fact]
    public void AMetalWithAnEquationOfStateKeepsItsStrength()
    {
        Matrix3d stress = new MaterialPoint("*MAT_010\n1,8,80,0.3\n0\n0\n0\n0\n*EOS_LINEAR_POLYNOMIAL\n1,0,100\n0\n").Stretch(new(-0.05, 0, 0)).Stress;
        Assert.Equal(-100 * (Math.Exp(0.05) - 1), stress.Trace / 3, 1e-9);
        Assert.Equal(0.3, stress.Y.Y - stress.X.X, 1e-9);
    }

    [Fact]
    public void CrushableFoamFollowsItsCurveAndStaysCrushed()
    {
        MaterialPoint point = new MaterialPoint($"*MAT_063\n1,1e-3,200,0,2,0.1\n{Crush}").Stretch(new(Math.Log(0.5), 0, 0), Slowly);
        Assert.Equal(-0.95, point.Stress.X.X, 1e-6);
        Assert.Equal(0.1, point.Stretch(new(0.01, 0, 0), Slowly).Stress.X.X, 1e-6);
    }

    [Fact]
    public void LowDensityFoamUnloadsBelowItsCurveAndRecovers()
    {
        MaterialPoint point = new MaterialPoint($"*MAT_057\n1,1e-3,10,2,0,0.2\n2\n{Crush}").Stretch(new(Math.Log(0.5), 0, 0), Slowly);
        Assert.Equal(-0.95, point.Stress.X.X, 1e-6);
        double share = (0.0125 + 0.2 * 0.6) / (0.0125 + 0.45 * 0.725);
        Assert.Equal(-0.7 * (0.2 + 0.8 * share * share), point.Stretch(new(Math.Log(1.5), 0, 0), Slowly).Stress.X.X, 1e-6);
        Assert.Equal(10 * 0.2, point.Stretch(new(Math.Log(1.6), 0, 0), Slowly).Stress.X.X, 1e-6);
    }

    [Fact]
    public void HoneycombIsStrongAlongItsCellsUntilItIsCompacted()
    {
        const string Core = "*MAT_026\n1,1e-3,700,0.3,20,0.2\n2,3,3,3\n100,10,10,5,5,5,2\n0,0,0,0,1,0\n1,0,0\n*DEFINE_CURVE\n2\n0,2\n1,2\n*DEFINE_CURVE\n3\n0,0.2\n1,0.2\n";
        Assert.Equal(-0.2, new MaterialPoint(Core).Stretch(new(-0.5, 0, 0), Slowly).Stress.X.X, 1e-6);
        MaterialPoint point = new MaterialPoint(Core).Stretch(new(0, -0.5, 0), Slowly);
        Assert.Equal(-2, point.Stress.Y.Y, 1e-6);
        Assert.Equal(20, point.Stretch(new(0, -1.3, 0), Slowly).Stress.X.X - point.Stress.Y.Y, 1e-5);
    }

    [Fact]
    public void PrincipalValuesAreThoseOfTheTensor()
    {
        Random random = new(3);
        for (int trial = 0; trial < 500; trial++)
        {
            double[] values = [.. Enumerable.Range(0, 3).Select(_ => trial % 2 == 0 ? random.Next(-2, 3) : random.NextDouble() - 0.5)];
            Matrix3d turn = Matrix3d.Rotation(new(random.NextDouble() * 3, random.NextDouble(), random.NextDouble()));
            Matrix3d tensor = turn * new Matrix3d(new(values[0], 0, 0), new(0, values[1], 0), new(0, 0, values[2])) * turn.Transposed;
            (Sym3<Lanes128> lanes, Spectrum<Lanes128> spectrum) = (default, default);
            Dyads.SetLane(ref lanes, 0, tensor);
            spectrum.Set(lanes);
            Lanes128 largest = Invariants.Largest(lanes, out Lanes128 smallest);
            Assert.Equal(values.Max(), LaneMath.Lane(ref largest, 0), 1e-6);
            Assert.Equal(values.Min(), LaneMath.Lane(ref smallest, 0), 1e-6);
            Assert.All([0, 1, 2], row => Assert.InRange((spectrum.Compose().Lane(0)[row] - tensor[row]).Length, 0, 1e-10));
        }
    }
}
