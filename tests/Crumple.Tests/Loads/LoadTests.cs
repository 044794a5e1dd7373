using Crumple.State;
using Crumple.Tests.Constraints;
using static Crumple.Tests.Constraints.Trial;

namespace Crumple.Tests.Loads;

public class LoadTests
{
    [Fact]
    public void GravityGivesEveryKindOfMassTheSameFall()
    {
        Rig rig = new Rig().Bar(1).Bar(2, 2, new(0, 3, 0), rigid: true).Plate(3, 1, 1, new(0, 6, 0)).Body(4, 7, new(1, 2, 3), new(0, 9, 0)).Extra(4001, 5, 9, 0).Mass(1, 3, 9);
        Trial trial = rig.Card("CONSTRAINED_SPOTWELD", $"3001,1,0,0,0,0,0.5").Card("LOAD_BODY_Z", $"{rig.Constant(5)},2").Run(1, 1e-9);
        Assert.All([1001, 2001, 3001, 3004, 4001, 1], id => Near(new(0, 0, -5), trial.Travel(id), 1e-6));
    }

    [Theory]
    [InlineData("LOAD_BODY_PARTS")]
    [InlineData("LOAD_GRAVITY_PART")]
    [InlineData("LOAD_BODY_GENERALIZED_SET_PART")]
    [InlineData("LOAD_BODY_GENERALIZED")]
    public void ABodyLoadKeepsToItsParts(string keyword)
    {
        Rig rig = new Rig().Bar(1).Bar(2, 1, new(0, 3, 0)).Card("SET_PART_LIST", $"1", $"1");
        int curve = rig.Constant(2);
        _ = keyword switch
        {
            "LOAD_BODY_PARTS" => rig.Card("LOAD_BODY_Y", $"{curve},3").Card(keyword, $"1"),
            "LOAD_GRAVITY_PART" => rig.Card(keyword, $"1,2,{curve},3"),
            "LOAD_BODY_GENERALIZED" => rig.Card(keyword, $"1001,1999,{curve}", $"0,3,0"),
            _ => rig.Card(keyword, $"1,0,{curve}", $"0,3,0"),
        };
        Trial trial = rig.Run(1);
        Near(new(0, -3, 0), trial.Travel(1001), 1e-6);
        Assert.Equal(default, trial.Travel(2001));
    }

    [Fact]
    public void ASpinningFrameThrowsAMassOutwards()
    {
        Rig rig = new Rig().Mass(1, 2, 3, 0, 4);
        Near(new(1 + 2 * Math.Cosh(2), 0, 4), rig.Card("LOAD_BODY_RZ", $"{rig.Constant(1)},2,0,1,0,0").Run(1).Position(1), 1e-4);
    }

    [Theory]
    [InlineData("CENT")]
    [InlineData("CORI")]
    [InlineData("ROTA")]
    public void ARigidBodyFeelsATurningFrameAsItsMassesWould(string type)
    {
        Trial Run(bool rigid)
        {
            Rig rig = new Rig(1e7).Bar(1, 3, new(1, 0, 0), rigid).Card("CONTROL_HOURGLASS", $"6,1").Card("INITIAL_VELOCITY_GENERATION", $"1,2,1,0,1,0", $"0,0,0,0,0,1");
            return rig.Card("LOAD_BODY_GENERALIZED_SET_NODE", $"{rig.Set(rig.Where(_ => true))},0,{rig.Constant(1)}", $"0,0,0,1,0.5,1,0,{type}").Run(0.4);
        }

        (Trial stiff, Trial rigid) = (Run(false), Run(true));
        Assert.All([1001, 1003, 1014], id => Near(stiff.Travel(id), rigid.Travel(id), 2e-3));
    }

    [Fact]
    public void ALoadActsInLocalAxesAndEndsWithItsCurve()
    {
        Rig rig = new Rig().Mass(1, 2, 0).Card("DEFINE_COORDINATE_VECTOR", $"1,3,4,0,0,0,1");
        Trial trial = rig.Card("LOAD_NODE_POINT", $"1,1,{rig.Curve(0, 5, 0.5, 5)},4,1").Run(1);
        Near(new(3, 4, 0), trial.Velocity(1), 0.011);
        Assert.Contains("curve-ends-early", trial.Codes);
    }

    [Fact]
    public void AFollowerForceTurnsWithItsNodes()
    {
        Rig rig = new Rig().Body(1, 2, new(1, 1, 1), spin: new(0, 0, Math.PI)).Extra(1001, 0, 1, 0).Extra(1002, 0, 0, 1);
        Near(new(0, 2 / Math.PI, 0), rig.Card("LOAD_RIGID_BODY", $"1,4,{rig.Constant(2)},1,0,1000,1001,1002").Run(1).Velocity(1000), 1e-5);
    }

    [Fact]
    public void ARigidBodysLoadMayFollowItsTravel()
    {
        Rig rig = new Rig().Body(1, 1, new(1, 1, 1), velocity: new(2, 0, 0));
        Near(Math.Sin(1), rig.Card("LOAD_RIGID_BODY", $"1,1,{-rig.Curve(0, 0, 10, -40)}").Run(0.5).Travel(1000).X, 1e-5);
    }

    [Fact]
    public void PressureArrivesLateAndActsAgainstTheNormal()
    {
        Rig rig = new Rig().Plate(1, 2, 2).Card("SET_SHELL_LIST", $"1", $"1,2,3,4");
        Near(new(0, 0, -3 * 0.5 * 0.36), rig.Card("LOAD_SHELL_SET", $"1,{rig.Curve(0, 0, 1, 1)},3,0.4").Run(1).Velocity(1005), 1e-4);
    }

    [Fact]
    public void PressureOnAWarpedClosedSurfaceHasNoResultant()
    {
        Rig rig = new Rig().Body(1, 1, new(1, 1, 1)).Extra(1001, 0, 0, 0).Extra(1002, 3, 0, 0.5).Extra(1003, 2, 1, -0.3).Extra(1004, 0, 2, 0).Extra(1005, 1, 1, 2);
        int curve = rig.Constant(10);
        Trial trial = rig.Card("LOAD_SEGMENT", $"{curve},1,0,1004,1003,1002,1001", $"{curve},1,0,1001,1002,1005,1005", $"{curve},1,0,1002,1003,1005",
            $"{curve},1,0,1003,1004,1005", $"{curve},1,0,1004,1001,1005").Start(0.1).To(0.1);
        Near(0, trial.Velocity(1000).Length + trial.Spin(1000).Length, 1e-10);
    }

    [Fact]
    public void PressureLeavesWithItsElement()
    {
        Rig rig = new Rig().Plate(1, 2).Fix(1001, 1002, 1003, 1004, 1005, 1006);
        Trial trial = rig.Card("LOAD_SHELL_ELEMENT", $"1,{rig.Constant(4)}", $"2,{rig.Constant(8)}").Start(1).To(0.1);
        Near(3, trial.Reaction(1002).Force.Z, 1e-9);
        trial.Solver.Structure.Elements.Delete(trial.Solver.Structure.Elements.PlaceOf(Modeling.ElementKind.Shell, 1));
        Near(1, trial.To(0.2).Reaction(1002).Force.Z, 1e-9);
    }

    [Fact]
    public void GlobalDampingSlowsTranslationAndSpinByItsFactors()
    {
        Trial trial = new Rig().Body(1, 2, new(1, 2, 3), spin: new(0, 0, 1)).Mass(1, 3, 5).Launch(1, 1, only: [1]).Card("DAMPING_GLOBAL", $"0,2,1,0,0,0,0,0.5").Run(1, 1e-9);
        Near(new(Math.Exp(-2), 1, 0), trial.Velocity(1), 1e-3);
        Near(Math.Exp(-1), trial.Spin(1000).Z, 1e-3);
        Assert.True(trial.State.Energy[Account.Damping] > 2);
    }

    [Fact]
    public void PartDampingTakesOnlyThatPartsMassAndStaysStable()
    {
        Rig rig = new Rig().Bar(1).Bar(2, 1, new(0, 3, 0)).Launch(1);
        Trial trial = rig.Card("DAMPING_PART_MASS", $"1,{rig.Constant(1e3)},2").Run(0.1);
        Near(0, trial.Velocity(1001).X, 1e-9);
        Near(1, trial.Velocity(2001).X, 1e-9);
    }

    [Theory]
    [InlineData(-0.01, false)]
    [InlineData(-0.01, true)]
    [InlineData(0.25, true)]
    public void StiffnessDampingDecaysABarsFirstModeAsRayleighSays(double coefficient, bool shells)
    {
        Rig rig = shells ? new Rig().Plate(1, 10) : new Rig().Bar(1, 10).Card("CONTROL_BULK_VISCOSITY", $"1e-9,1e-9");
        for (int x = 1; x <= 10; x++)
        {
            rig.Launch(0.01 * Math.Sin(Math.PI * x / 20), only: rig.Where(point => point.X == x));
        }

        Trial trial = rig.Fix(rig.Where(point => point.X == 0)).Card("DAMPING_PART_STIFFNESS", $"1,{coefficient}").Start(0.8);
        double start = trial.Energy.Kinetic, beta = coefficient < 0 ? -coefficient : coefficient / 100;
        Near(-beta * 25 * Math.PI * Math.PI * 0.8, Math.Log(trial.To(0.8).Energy.Kinetic / start), 0.03);
        Assert.InRange(trial.EnergyError, 0, 0.01);
    }

    [Fact]
    public void LoadsRepeatOnThreadsAndAfterARestart()
    {
        Rig rig = new Rig().Plate(1, 30, 30).Plate(2, 30, 30, new(0, 0, 5)).Plate(3, 30, 30, new(0, 0, 9)).Fix(1001, 2001, 3001).Gravity(z: -1).Card("DAMPING_GLOBAL", $"0,1");
        rig.Card("SET_SHELL_LIST_GENERATE", $"1", $"1,2700").Card("DAMPING_PART_STIFFNESS", $"1,0.1");
        AssertRepeatable(rig.Card("LOAD_SHELL_SET", $"1,{rig.Constant(1)}"), 0.05, 0.1);
    }

    [Fact]
    public void ALoadThatCanDoNothingIsReported()
    {
        Rig rig = new Rig().Bar(1);
        Assert.Contains("idle-load", Faults(rig.Push(1001, 5, rig.Constant(1))));
    }
}
