using Crumple.Numerics;
using static Crumple.Tests.Constraints.Trial;

namespace Crumple.Tests.Constraints;

public class JointTests
{
    private static readonly Vector3d Ball = new(1, 1, 1);

    [Theory]
    [InlineData("SPHERICAL", "000111")]
    [InlineData("REVOLUTE", "000100")]
    [InlineData("CYLINDRICAL", "100100")]
    [InlineData("PLANAR", "011100")]
    [InlineData("TRANSLATIONAL", "100000")]
    [InlineData("UNIVERSAL", "000110")]
    [InlineData("LOCKING", "000000")]
    public void AJointLeavesItsOwnFreedoms(string kind, string free)
    {
        for (int freedom = 0; freedom < 6; freedom++)
        {
            Rig rig = Join(new Rig().Body(1, 1, Ball).Body(2, 1, Ball).Fix(1000), kind);
            Trial trial = rig.Card("LOAD_RIGID_BODY", $"2,{freedom + 1 + freedom / 3},{rig.Constant(1)}").Step(0.01).Start(1).To(1);
            Near(free[freedom] - '0', (freedom < 3 ? trial.Velocity(2000) : trial.Spin(2000))[freedom % 3], 1e-5);
        }
    }

    [Fact]
    public void ASlenderPendulumSwingsThroughAHalfTurnInItsExactPeriod()
    {
        Rig rig = Join(new Rig().Body(1, 1, Ball).Fix(1000).Body(2, 3, new(1, 1e-6, 1), new(0, 1, 0)), "REVOLUTE").Gravity(z: -10);
        double period = 4 * 1.8540746773 * Math.Sqrt(4 / 30.0), widest = 0;
        Trial trial = rig.Step(1e-3).Start(2.25 * period).To(2.25 * period, now => widest = Math.Max(widest, now.Position(2001).Length));
        Near(new(0, 0, -1), trial.Position(2000), 1e-4);
        Near(30, trial.Energy.Kinetic, 1e-3);
        Assert.InRange(widest, 0, 1e-7);
        Assert.InRange(trial.Solver.RowIterations, 0, 8 * trial.State.Clock.Cycle);
    }

    [Theory]
    [InlineData("SPHERICAL")]
    [InlineData("REVOLUTE")]
    [InlineData("CYLINDRICAL")]
    [InlineData("PLANAR")]
    [InlineData("TRANSLATIONAL")]
    [InlineData("UNIVERSAL")]
    [InlineData("LOCKING")]
    public void ATumblingPairKeepsItsMomentumAndEnergy(string kind)
    {
        Trial trial = Tumbling(kind).Start(2).To(0.01);
        (double energy, Vector3d momentum) = (trial.Energy.Kinetic, trial.Energy.Momentum);
        Near(energy, trial.To(2).Energy.Kinetic, 1e-4 * energy);
        Near(momentum, trial.Energy.Momentum, 1e-9);
        Assert.InRange(trial.EnergyError, 0, 1e-4);
    }

    [Fact]
    public void AScrewAdvancesByItsLeadOverManyTurns()
    {
        Rig rig = Join(new Rig().Body(1, 1, Ball).Body(2, 4, Ball).Fix(1000), "SCREW", $"0.5");
        Trial trial = rig.Card("LOAD_RIGID_BODY", $"2,5,{rig.Constant(80)}").Run(1);
        Near(new(40, 0, 0), trial.Spin(2000), 1e-3);
        Near(new(10, 0, 0), trial.Travel(2000), 1e-3);
    }

    [Fact]
    public void ADrivenScrewMovesANutWhenSupportsLeaveNeitherFreeToTurn()
    {
        Rig rig = new Rig().Step(1e-3);
        foreach ((int body, int rotations) in new[] { (1, 5), (2, 7) })
        {
            int set = rig.Node(1000 * body, 0, 0, 0).Set(1000 * body);
            rig.Card("CONSTRAINED_NODAL_RIGID_BODY_SPC_INERTIA", $"{body},0,{set}", $"1,5,{rotations}", $"{body},0.001,0.002,1", $"1,0.013,0.007,3,0.011,2", $"0");
        }

        rig.Extra(1001, 1, 0, 0).Extra(2001, 1, 0, 0).Card("CONSTRAINED_JOINT_SCREW", $"1000,2000,1001,2001", $"0.5");
        Trial trial = rig.Card("BOUNDARY_PRESCRIBED_MOTION_RIGID", $"1,5,2,{rig.Curve(0, 0, 1, 4)}").Start(1).To(1);
        Near(-2, trial.Travel(2000).X - trial.Travel(1000).X, 1e-4);
        Assert.DoesNotContain("constraints-unconverged", trial.Codes);
    }

    [Fact]
    public void AJointFailsAtItsLimit()
    {
        Rig rig = Join(new Rig().Body(1, 1, Ball).Body(2, 1, Ball).Fix(1000), "LOCKING_FAILURE", $"0", $"0,5");
        Trial trial = rig.Card("LOAD_RIGID_BODY", $"2,2,{rig.Curve(0, 0, 1, 10)}").Run(1);
        Near(3.75, trial.Velocity(2000).Y, 0.01);
        Assert.Contains("joint-failed", trial.Codes);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void AJointSpringAndDamperGiveADampedSwingAboutEachAxis(int axis)
    {
        Rig rig = Join(new Rig().Body(1, 1, Ball).Fix(1000).Body(2, 1, Ball, spin: 6 * Vector3d.Axis(axis)), "SPHERICAL");
        (int spring, int damper) = (rig.Curve(0, 0, 1, 4), rig.Curve(0, 0, 1, 0.4));
        Trial trial = rig.Card("CONSTRAINED_JOINT_STIFFNESS_GENERALIZED", $"1,1,2", $"{spring},{spring},{spring},{damper},{damper},{damper}", $"0", $"0").Run(2, 1e-6);
        double frequency = Math.Sqrt(3.96);
        Near(6 * Math.Exp(-0.4) * (Math.Cos(2 * frequency) - 0.2 / frequency * Math.Sin(2 * frequency)) * Vector3d.Axis(axis), trial.Spin(2000), 0.01);
    }

    [Fact]
    public void ASlidesSpringAndStopActAlongLocalAxes()
    {
        Rig rig = Join(new Rig().Body(1, 1, Ball).Fix(1000).Body(2, 4, Ball, new(0, 3, 0), new(2, 0, 0)), "TRANSLATIONAL").Card("DEFINE_COORDINATE_VECTOR", $"1,0,0,1,1,0,0");
        double farthest = 0;
        rig.Card("CONSTRAINED_JOINT_STIFFNESS_TRANSLATIONAL", $"1,1,2,1", $"0,{rig.Curve(0, 0, 1, 12)}", $"0,0,400", $"0,0,0,0.9");
        rig.Start(1).To(1, trial => farthest = Math.Max(farthest, trial.Travel(2000).X));

        // The spring takes 6 of the 8 of kinetic energy by then, and the stop 2.
        Near(1, farthest, 1e-4);
    }

    [Fact]
    public void JointFrictionSlowsAtItsLimit() =>
        Near(1, Hinge().Card("CONSTRAINED_JOINT_STIFFNESS_GENERALIZED", $"1,1,2", $"0", $"1e5,2", $"0").Run(1).Spin(2000).X, 0.01);

    [Fact]
    public void AStiffStopSendsTheBodyBackAndSetsTheStep()
    {
        Trial trial = Hinge().Card("CONSTRAINED_JOINT_STIFFNESS_GENERALIZED", $"1,1,2", $"0", $"1e8,0", $"90,90").Run(1);
        Near(-3, trial.Spin(2000).X, 0.2);
        Assert.InRange(trial.State.Clock.StableStep, 2e-5, 1e-4);
    }

    [Fact]
    public void JointsRepeatAfterARestart()
    {
        Rig rig = Tumbling("SPHERICAL");
        AssertRepeatable(rig.Card("CONSTRAINED_JOINT_STIFFNESS_GENERALIZED", $"1,1,2", $"{rig.Curve(0, 0, 1, 4)}", $"100,1,100,1", $"20,20"), 0.2, 0.5);
    }

    [Fact]
    public void AJointOnDeformableNodesIsRefused() => Assert.Contains("joint-not-rigid", Faults(new Rig().Bar(1).Bar(2).Card("CONSTRAINED_JOINT_SPHERICAL", $"1001,2001")));

    private static Rig Hinge() => Join(new Rig().Body(1, 1, Ball).Fix(1000).Body(2, 1, Ball, spin: new(3, 0, 0)), "REVOLUTE");

    private static Rig Tumbling(string kind) =>
        Join(new Rig().Body(1, 2, new(1, 2, 2.5), new(-1, 0.3, 0), new(0, 1, 0), new(1, 2, 3)).Body(2, 5, new(3, 0.5, 3), new(0.2, 1, -0.5), spin: new(-2, 0, 1)), kind).Step(5e-4);

    /// <summary>At the origin, along x; a universal joint's second pin is along y.</summary>
    private static Rig Join(Rig rig, string kind, params FormattableString[] more) => rig
        .Extra(1001, 0, 0, 0).Extra(2001, 0, 0, 0).Extra(1002, 1, 0, 0).Extra(2002, kind == "UNIVERSAL" ? 0 : 1, kind == "UNIVERSAL" ? 1 : 0, 0).Extra(1003, 0, 1, 0).Extra(2003, 0, 1, 0)
        .Card($"CONSTRAINED_JOINT_{kind}", [$"1001,2001,1002,2002,1003,2003", .. more]);
}
