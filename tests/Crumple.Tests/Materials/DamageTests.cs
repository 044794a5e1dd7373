namespace Crumple.Tests.Materials;

/// <summary>Laws that soften or break, against their own formulas.</summary>
public class DamageTests
{
    private const string Metal = "*MAT_024\n1,1,1e5,0.3,100\n0\n0\n0\n", ByTriaxiality = "*DEFINE_CURVE\n2\n0,0.6\n0.3,0.4\n0.4,0.4\n0.7,0.2\n";
    private const string Ceramic = "*MAT_110\n1,3.7,90,0.93,0.31,0,0.6,0.6\n1,0.2,0,2.79,1.46,0\n";

    [Theory]
    [InlineData($"{Metal}{ByTriaxiality}*MAT_ADD_DAMAGE_GISSMO\n1,,1\n2,0.2,2,0,2\n", false)]
    [InlineData($"{Metal}{ByTriaxiality}*MAT_ADD_DAMAGE_GISSMO\n1,,1\n2,0.2,2,0,2\n", true)]
    [InlineData($"{Metal}{ByTriaxiality}*MAT_ADD_EROSION\n1\n,\n1,1,2,0,2,0.25,2\n0\n", true)]
    public void GissmoFadesFromItsCriticalDamageAndFailsAtItsStrain(string material, bool inShell)
    {
        MaterialPoint point = new MaterialPoint(material, inShell).Pull(0.301, 1, 3000);
        Assert.Equal(100 * (1 - Math.Pow((0.5625 - 0.25) / 0.75, 2)), point.Stress.X.X, 0.6);
        Assert.True(point.Pull(0.2, 1, 2000).HasFailed);
        Assert.Equal(0.4, point.PlasticStrain, 1e-3);
    }

    [Fact]
    public void GissmoTakesItsStrainFromTheLodeParameterAndTheSize()
    {
        const string Curves = "*DEFINE_TABLE\n2\n-1,3\n1,4\n*DEFINE_CURVE\n3\n0,0.6\n1,0.6\n*DEFINE_CURVE\n4\n0,0.2\n1,0.2\n*DEFINE_CURVE\n5\n0,1\n2,0\n";
        const string Material = $"{Metal}{Curves}*MAT_ADD_DAMAGE_GISSMO\n1,,1\n2,0,1,1,1,5\n";
        Assert.Equal(0.1, new MaterialPoint(Material).Pull(1).PlasticStrain, 2e-3);
        Assert.Equal(0.3, new MaterialPoint(Material).Pull(-1).PlasticStrain, 2e-3);
    }

    [Fact]
    public void PlasticityWithDamageFadesEvenly() =>
        Assert.Equal(50, new MaterialPoint("*MAT_081\n1,1,1e5,0.3,100,0,0.1\n0,0,0,0,0.3\n0\n0\n").Pull(0.201).Stress.X.X, 0.1);

    [Theory]
    [InlineData("*MAT_013\n1,1,4e4,100,0,8e4\n0.25\n")]
    [InlineData("*MAT_099\n1,1,1e5,0.3,0,0.25\n100\n")]
    [InlineData("*MAT_107\n1,1,1e5,0.3\n1,0,0,0,0,1\n100\n0\n1,25\n0\n")]
    [InlineData("*MAT_107\n1,1,1e5,0.3\n1\n100\n0\n1,0,0.15,0.2718,-3\n0\n")]
    public void MetalsBreakAtTheirStrain(string material) => Assert.Equal(0.25, new MaterialPoint(material).Pull(1).PlasticStrain, 2e-3);

    [Theory]
    [InlineData("*MAT_024_LOG_INTERPOLATION\n1,1,1e6,0.3\n0,0,2,0,1\n0\n0\n*DEFINE_TABLE\n2\n1,3\n100,4\n*DEFINE_CURVE\n3\n0,100\n1,100\n*DEFINE_CURVE\n4\n0,200\n1,200\n", 150)]
    [InlineData("*MAT_019\n1,1,1e6,0.3,1\n2,100\n*DEFINE_CURVE\n2\n0,100\n20,200\n", 160)]
    public void AMetalYieldsAsItsRateSays(string material, double stress) => Assert.Equal(stress, new MaterialPoint(material).Pull(0.1, 0.01).Stress.X.X, 0.1);

    [Fact]
    public void ModifiedJohnsonCookHasItsFlowStress()
    {
        MaterialPoint point = new MaterialPoint("*MAT_107\n1,1,1e6,0.3\n0.1\n100,200,0.5,0.1\n50,5\n0\n0\n").Pull(0.2, 0.2);
        Assert.Equal((100 + 200 * Math.Sqrt(point.PlasticStrain) + 50 * (1 - Math.Exp(-5 * point.PlasticStrain))) * Math.Pow(11, 0.1), point.Stress.X.X, 0.2);
    }

    [Theory]
    [InlineData("1e9,0", 0.93, 0.2)]
    [InlineData("1e-3,0", 0.31, 0)]
    public void ACeramicHasItsIntactOrItsFracturedStrength(string damage, double factor, double tension)
    {
        MaterialPoint point = new MaterialPoint($"{Ceramic}{damage},130\n").Stretch(new(-0.05, 0, 0));
        double pressure = 130 * (Math.Exp(0.05) - 1);
        Assert.Equal(-3 * pressure, point.Stress.X.X + 2 * point.Stress.Y.Y, 1e-9);
        Assert.Equal(factor * 1.995 * Math.Pow((pressure + tension) / 1.46, 0.6), point.Stress.Y.Y - point.Stress.X.X, 1e-6);
    }

    [Fact]
    public void BulkingRaisesThePressureOfABrokenCeramic()
    {
        double Trace(string ceramic) => new MaterialPoint($"{ceramic}1e-3,0,130\n").Stretch(new(-0.05, 0, 0)).Stress is var stress ? stress.X.X + 2 * stress.Y.Y : 0;
        Assert.InRange(Trace(Ceramic.Replace("1.46,0", "1.46,1", StringComparison.Ordinal)) / Trace(Ceramic), 1.01, 1.3);
    }
}
