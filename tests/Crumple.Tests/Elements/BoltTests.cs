using Crumple.Tests.Constraints;

namespace Crumple.Tests.Elements;

/// <summary>A bolt between two walls is tightened to 10, and then stretched by one of them.</summary>
public class BoltTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ABeamTakesItsPreloadAndThenItsStiffness(int formulation)
    {
        Rig rig = new Rig().Node(1, 0, 0, 0).Node(2, 2, 0, 0).Card("PART", $"bolt", $"1,1,1").Card("MAT_ELASTIC", $"1,1,1e4").Card("ELEMENT_BEAM", $"1,1,1,2").Card("SET_BEAM", $"1", $"1")
            .Card("SECTION_BEAM", $"1,{formulation}", $"{(formulation == 3 ? "1" : "1,1,1,1")}").Fix(1);
        rig.Card("INITIAL_AXIAL_FORCE_BEAM", $"1,{rig.Curve(0, 0, 1, 5)},2");
        Check(Stretch(rig, [2]), trial => -trial.Reaction(1).Force.X, 1e4 / 2);
    }

    [Fact]
    public void ASectionOfSolidsTakesItsPreloadAndThenItsStiffness()
    {
        Rig rig = Stretch(Shank(0), [1013, 1014, 1015, 1016]);
        Check(rig, trial => trial.Section().Force.X, 1e4 / 3);
        Trial.AssertRepeatable(rig, 0.5, 1.5);
    }

    [Fact]
    public void DynamicRelaxationTightensABoltBeforeTheRun()
    {
        Rig rig = Shank(1).Fix(1013, 1014, 1015, 1016).Card("CONTROL_TERMINATION", $"0.2").Card("DATABASE_SECFORC", $"0.05");
        using var run = TestRun.Solve(rig.Text);
        Assert.All(run.History("sections")["fx"], force => Assert.Equal(10, force, 0.05));
    }

    [Fact]
    public void ASectionThatMissesTheBoltIsAnError()
    {
        Rig rig = new Rig().Bar(1, 3).Card("DATABASE_CROSS_SECTION_PLANE_ID", $"1", $"0,9,0,0,10,0,0", $"0");
        Assert.Equal(["empty-section"], Trial.Faults(rig.Card("INITIAL_STRESS_SECTION", $"1,1,{rig.Curve(0, 0, 1, 10)}")));
    }

    private static Rig Shank(int phase) => new Rig().Bar(1, 3).Fix(1001, 1002, 1003, 1004).Card("DATABASE_CROSS_SECTION_PLANE_ID", $"1", $"0,1.5,0,0,2,0,0", $"0")
        .Card("DEFINE_CURVE", $"1,{phase}", $"0,0", $"1,10").Card("INITIAL_STRESS_SECTION", $"1,1,1").Card("DAMPING_GLOBAL", $"0,20");

    private static Rig Stretch(Rig rig, int[] end) => rig.Card("BOUNDARY_PRESCRIBED_MOTION_SET", $"{rig.Set(end)},1,2,{rig.Curve(0, 0, 2, 0, 3, 1e-3, 9, 1e-3)}");

    private static void Check(Rig rig, Func<Trial, double> tension, double stiffness)
    {
        Trial trial = rig.Start(4).To(1.9);
        Trial.Near(10, tension(trial), 0.1);
        Trial.Near(10 + 1e-3 * stiffness, tension(trial.To(4)), 0.1);
        Assert.InRange(trial.EnergyError, 0, 1e-3);
    }
}
