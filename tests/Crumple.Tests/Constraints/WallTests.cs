using Crumple.State;
using static Crumple.Tests.Constraints.Trial;

namespace Crumple.Tests.Constraints;

public class WallTests
{
    [Fact]
    public void AMassStopsOnAPlaneAndItsEnergyGoesToTheWall()
    {
        Trial trial = Floor(new Rig().Mass(1, 2, 0, 0, 1).Launch(1, 0, -3)).Run(1, 1e-12);
        Near(new(1, 0, 0), trial.Position(1), 1e-12);
        Near(9, trial.State.Energy[Account.Wall], 1e-9);
        Near(6, trial.State.WallForces[new(1)].Take(trial.State.Clock, 1)!.Value.Mean.Scalar, 1e-9);
    }

    [Theory]
    [InlineData(0.0, 2.5, false)]
    [InlineData(0.2, 1.5, false)]
    [InlineData(0.2, 1.5, true)]
    [InlineData(0.6, 0, false)]
    [InlineData(1.0, 0, false)]
    public void ABlockOnASlopeFollowsCoulomb(double friction, double travel, bool rigid)
    {
        Rig rig = new Rig(1e6).Bar(1, 2, rigid: rigid).Card("HOURGLASS", $"1,6,1").Gravity(x: 5, z: -10).Step(1e-4);
        Trial trial = Floor(rig, friction).Run(1, 5e-3);
        Near(travel, trial.Travel(1001).X, 0.01);
        Near(20, trial.State.WallForces[new(1)].Take(trial.State.Clock, 1)!.Value.Mean.Scalar, 0.05);
    }

    [Fact]
    public void AnElasticBarPressesForTwoTransitsAndLeaves()
    {
        Trial trial = new Rig().Bar(1, 50).Launch(-1).Card("RIGIDWALL_PLANAR", $"0", $"0,0,0,1,0,0").Start(1.5).To(0.9);
        Near(100, trial.State.WallForces[new(1)].Take(trial.State.Clock, trial.Time)!.Value.Mean.Force.X, 2);
        Near(50, trial.To(1.5).Energy.Momentum.X, 1.5);
    }

    [Theory]
    [InlineData(30, 0)]
    [InlineData(30, 1)]
    [InlineData(0.5, 1)]
    public void AWallWithAMassSharesItsMomentumAndKeepsToItsNormal(double mass, double friction)
    {
        Trial trial = new Rig().Mass(1, 2, 1).Launch(0, 0.1).Card("RIGIDWALL_PLANAR_MOVING", $"0", $"0,0,0,1,0,0,{friction}", $"{mass},4").Run(1, 1e-9);
        Near(new(4 * mass / (mass + 2), 0.1 * (1 - friction), 0), trial.Velocity(1), 1e-4);
        Near(new(trial.Position(1).X, 0, 0), trial.State.WallTravel[1], 1e-5);
    }

    [Fact]
    public void ADrivenWallDoesExternalWork()
    {
        Rig rig = new Rig().Mass(1, 2, 1.5);
        Trial trial = rig.Card("RIGIDWALL_GEOMETRIC_SPHERE_MOTION", $"0", $"0,0,0,0,0,1", $"1", $"{rig.Curve(0, 0, 2, 6)},1,1,0,0").Run(1, 1e-9);
        Near(4, trial.Position(1).X, 1e-9);
        Near(18, trial.State.Energy[Account.ExternalWork], 1e-9);
    }

    [Theory]
    [InlineData("PLANAR_FINITE", "1,0,0,2,3", 1, 2, 0)]
    [InlineData("PLANAR_FINITE", "1,0,0,2,3", 2.5, 2, -9)]
    [InlineData("GEOMETRIC_FLAT", "1,0,0,2,3", 1, -1, -9)]
    [InlineData("GEOMETRIC_PRISM", "1,0,0,2,3,4", 1, 2, 0)]
    [InlineData("GEOMETRIC_PRISM", "1,0,0,2,3,4", 1, 3.1, -9)]
    [InlineData("GEOMETRIC_CYLINDER", "2,5", 1, 1, 0)]
    [InlineData("GEOMETRIC_CYLINDER", "2,5", 2, 1, -9)]
    [InlineData("GEOMETRIC_SPHERE", "0.5", 0, 0, 0.5)]
    public void AFiniteWallStopsOnlyWhatMeetsIt(string kind, string shape, double x, double y, double end) =>
        Near(end, new Rig().Mass(1, 1, x, y, 1).Launch(0, 0, -10).Card($"RIGIDWALL_{kind}", $"0", $"0,0,0,0,0,1", $"{shape}").Run(1).Position(1).Z, 1e-9);

    [Theory]
    [InlineData("PRISM", "1,0,0,2,3,4", 1, -3, 2)]
    [InlineData("PRISM", "1,0,0,2,3,4", 1, -5, -5)]
    [InlineData("CYLINDER", "2,5", 0, -3, 2)]
    [InlineData("CYLINDER", "2,5", 0, 1, -5)]
    [InlineData("CYLINDER", "2,0", 0, 1, 2)]
    public void ASolidWallHasSides(string kind, string shape, double y, double z, double end) =>
        Near(end, new Rig().Mass(1, 1, 5, y, z).Launch(-10).Card($"RIGIDWALL_GEOMETRIC_{kind}", $"0", $"0,0,0,0,0,1", $"{shape}").Run(1).Position(1).X, 1e-9);

    [Fact]
    public void AMassCirclesInsideACylinderWithoutSinking()
    {
        Trial trial = new Rig().Mass(1, 3, 2).Launch(0, 10).Step(1e-3).Card("RIGIDWALL_GEOMETRIC_CYLINDER_INTERIOR", $"0", $"0,0,0,0,0,1", $"2").Run(4);
        Near(2, trial.Position(1).Length, 1e-3);
        Near(3 * trial.Velocity(1).LengthSquared / 2, trial.Wall().Scalar, 1);
        Near(10, trial.Velocity(1).Length, 0.05);
    }

    [Theory]
    [InlineData(2, 1, true, true)]
    [InlineData(3, 1, true, false)]
    [InlineData(2, 20, false, true)]
    public void AFastNodeIsWelded(double code, double weldingSpeed, bool stays, bool slides)
    {
        Rig rig = new Rig().Mass(1, 1, 0, 0, 0.1).Launch(1, 0, -10).Step(2e-4).Gravity(z: 4).Card("RIGIDWALL_PLANAR", $"0", $"0,0,0,0,0,1,{code},{weldingSpeed}");
        Near(new(slides ? 1 : 0.01, 0, stays ? 0 : 2 * 0.99 * 0.99), rig.Run(1).Position(1), 5e-3);
    }

    [Fact]
    public void AWallActsOnItsOwnNodesBetweenBirthAndDeath()
    {
        Rig rig = new Rig().Mass(1, 1, 0, 0, 0.1).Mass(2, 1, 0, 0, 0.5).Mass(3, 1, 1, 0, 0.5).Mass(4, 1, 0, 0, 0.9).Mass(5, 1, 9, 0, 0.5).Mass(6, 1, 0, 0, 0.7).Launch(0, 0, -1);
        Trial trial = rig.Card("DEFINE_BOX", $"1,-2,2,-2,2,-2,2").Card("RIGIDWALL_PLANAR", $"0,{rig.Set(3)},1,0.6,0.3,0.8", $"0,0,0,0,0,1").Run(1);
        Assert.Equal([-0.9, 0, -0.5, -0.1, -0.5, -0.3], Enumerable.Range(1, 6).Select(id => Math.Round(trial.Position(id).Z, 6) + 0));
        Assert.Contains("nodes-behind-wall", trial.Codes);
    }

    [Fact]
    public void NothingPassesAWallThatWasFarWhileAllWasSlow()
    {
        Rig rig = new Rig().Mass(1, 1, 0, 0, 5);
        Floor(rig.Push(1, 3, rig.Curve(0, 0, 0.5, 0, 0.5, -1e7, 2, -1e7))).Start(1).To(1, trial => Assert.True(trial.Position(1).Z > -1e-9));
    }

    [Fact]
    public void WallsRepeatOnThreadsAndAfterARestart()
    {
        Rig rig = new Rig().Plate(1, 20, 20, new(0, 0, 0.01)).Launch(1, 0, -1).Card("RIGIDWALL_PLANAR_MOVING", $"0", $"20,0,0,19,0,0,0.3", $"900,1");
        AssertRepeatable(rig.Card("RIGIDWALL_GEOMETRIC_SPHERE_MOTION", $"0", $"9,9,-5,9,9,0,0.2", $"5", $"{rig.Constant(1)},0,0,0,1"), 0.2, 0.5);
    }

    [Fact]
    public void BadWallsAreRefused()
    {
        Assert.Contains("bad-direction", Faults(new Rig().Bar(1).Card("RIGIDWALL_PLANAR", $"0", $"1,1,1,1,1,1")));
        Assert.Contains("duplicate-rigid-wall", Faults(Floor(new Rig().Bar(1)).Card("RIGIDWALL_PLANAR_ID", $"1", $"0", $"0,0,0,0,0,1")));
        Assert.Contains("unsupported-keyword", Faults(new Rig().Bar(1).Card("RIGIDWALL_PLANAR_ORTHO", $"0", $"0,0,0,0,0,1")));
    }

    private static Rig Floor(Rig rig, double friction = 0) => rig.Card("RIGIDWALL_PLANAR", $"0", $"0,0,0,0,0,1,{friction}");
}
