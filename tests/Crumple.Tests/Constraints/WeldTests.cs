using Crumple.Numerics;
using static Crumple.Tests.Constraints.Trial;

namespace Crumple.Tests.Constraints;

public class WeldTests
{
    [Theory]
    [InlineData(false, 3, 30, 0.6)]
    [InlineData(true, 3, 30, 0.6)]
    [InlineData(false, 3, -30, double.PositiveInfinity)]
    [InlineData(true, 1, 100, 0.32)]
    public void AWeldFailsAtItsForce(bool supported, int freedom, double pull, double expected)
    {
        // The first node is as good as fixed either way: by a support, which makes the weld of rows, or by its mass.
        Rig rig = new Rig().Node(1, 0, 0, 0).Node(2, 0, 0, 1).Card("ELEMENT_INERTIA", $"1,1", $"1e9,0,0,1e9,0,1e9,1e9", $"2,2", $"1,0,0,1,0,1,1");
        rig.Card("CONSTRAINED_SPOTWELD", $"1,2,18,32,2,2").Push(2, freedom, rig.Curve(0, 0, 1, pull));
        Assert.Equal(expected, FailureTime(supported ? rig.Fix(1) : rig), 2e-3);
    }

    [Fact]
    public void AWallsForceOnAWeldedNodeIsNotTheWeldsOwn()
    {
        Rig rig = new Rig().Mass(1, 1, 0, 0, 1).Mass(2, 1, 0).Card("RIGIDWALL_PLANAR", $"0", $"0,0,0,0,0,1").Card("CONSTRAINED_SPOTWELD", $"1,2,5,5");
        Assert.Equal(double.PositiveInfinity, FailureTime(rig.Push(2, 3, rig.Constant(-100))));
    }

    [Fact]
    public void AFilterPassesOverASpike()
    {
        double Time(int cycles)
        {
            Rig rig = new Rig().Mass(1, 1e6, 0).Mass(2, 1, 1).Card("CONSTRAINED_SPOTWELD_FILTERED_FORCE", $"1,2,10,10", $"{cycles}");
            return FailureTime(rig.Push(2, 1, rig.Curve(0, 0, 0.5, 0, 0.5, 30, 0.503, 30, 0.503, 0, 1, 0)));
        }

        Assert.Equal(0.5, Time(1), 2e-3);
        Assert.Equal(double.PositiveInfinity, Time(20));
    }

    [Fact]
    public void AWeldFailsWithThePlasticStrainAroundIt()
    {
        Rig rig = new Rig().Plate(1, 1, plastic: $"0").Mass(1, 1e-3, 0, 0, 1).Card("BOUNDARY_SPC_NODE", $"1001,0,1", $"1003,0,1").Card("CONSTRAINED_SPOTWELD", $"1001,1,0,0,0,0,0,0.05");
        rig.Card("BOUNDARY_PRESCRIBED_MOTION_SET", $"{rig.Set(1002, 1004)},1,0,{rig.Constant(0.1)}").Step(1e-4);
        Assert.Equal(10 * (Math.Exp(0.0515) - 1), FailureTime(rig), 0.003);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WeldedPlatesTumbleAsOneAndKeepTheirMomentumWhenTheyPart(bool sharedNodes)
    {
        Trial trial = Stack(sharedNodes).Start(2);
        Vector3d momentum = trial.Energy.Momentum;
        Near(1, (trial.To(1.4).Position(2001) - trial.Position(1001)).Length, 1e-5);
        Assert.True((trial.To(2).Position(2001) - trial.Position(1001)).Length > 1.05);
        Near(momentum, trial.Energy.Momentum, 1e-6);
        Assert.InRange(trial.EnergyError, 0, 2e-3);
    }

    [Fact]
    public void WeldsRepeatAfterARestart()
    {
        AssertRepeatable(Stack(sharedNodes: true), 1, 2);
        AssertRepeatable(Stack(sharedNodes: false), 1.7, 2);
    }

    [Fact]
    public void ARivetKeepsOnlyTheDistance()
    {
        Trial trial = new Rig().Mass(1, 1, -1).Mass(2, 1, 1).Launch(0, Math.PI, only: [2]).Card("CONSTRAINED_RIVET", $"1,2").Run(2);
        Near(new(-1, Math.PI, 0), trial.Position(2), 1e-4);
    }

    [Theory]
    [InlineData(1, 1, 0, 0)]
    [InlineData(5, 0, 1, 1)]
    [InlineData(7, 1, 1, 1)]
    public void ANodeSetSharesItsFreedomsUntilItsTime(int code, double x, double y, double z)
    {
        Rig rig = Enumerable.Range(1, 100).Aggregate(new Rig(), (sofar, id) => sofar.Mass(id, id, id));
        int curve = rig.Curve(0, 5050, 0.5, 5050, 0.5, 0, 1, 0);
        Trial trial = rig.Card("CONSTRAINED_NODE_SET", $"{rig.Set(rig.Where(_ => true))},{code},0.7").Push(3, 1, curve).Push(3, 2, curve).Push(3, 3, curve).Push(9, 1, rig.Curve(0.8, 9, 1, 9)).Run(1);
        Near(0.375 * new Vector3d(x, y, z), trial.Travel(77), 2e-3);
        Near(0.2, trial.Velocity(9).X - trial.Velocity(77).X, 2e-3);
    }

    [Fact]
    public void ANodeSetFollowsADrivenMember()
    {
        Rig rig = new Rig().Plate(1, 2, 20);
        int[] edge = rig.Where(point => point.X == 2);
        rig.Fix(rig.Where(point => point.X == 0)).Card("CONSTRAINED_NODE_SET", $"{rig.Set(edge)},1").Card("BOUNDARY_PRESCRIBED_MOTION_NODE", $"1003,1,2,{rig.Curve(0, 0, 1, 0.01)}");
        Trial trial = rig.Run(1, 5e-3);
        Assert.All(edge, id => Near(0.01, trial.Travel(id).X, 1e-9));
        Assert.InRange(trial.Solver.RowIterations, 0, trial.State.Clock.Cycle + 1);
    }

    [Fact]
    public void AnInterpolationSpreadsAForceAndAMomentByWeight()
    {
        Rig rig = new Rig().Mass(1, 1, -1).Mass(2, 1, 1).Mass(3, 1, 0, -1).Mass(4, 1, 0, 1).Node(5, 0, 0, 0).Fix(1, 2, 3, 4);
        rig.Card("CONSTRAINED_INTERPOLATION", $"1,5,123456", $"1,123,1", $"2,123,1", $"3,123,3", $"4,123,3").Push(5, 3, rig.Constant(8)).Push(5, 7, rig.Constant(16));
        Trial trial = rig.Start(0.1).To(0.1);
        Near(new(0, -2, -1), trial.Reaction(2).Force, 1e-3);
        Near(new(6, 0, -3), trial.Reaction(4).Force, 1e-3);
    }

    [Fact]
    public void AnInterpolatedNodeRidesOnATurningBody()
    {
        Rig rig = new Rig(1e6).Plate(1, 2, 2).Node(1, 3, 1, 2).Card("INITIAL_VELOCITY_GENERATION", $"0,3,1", $"1,1,0,0,0,1");
        Near(new(-1, 1, 2), rig.Card("CONSTRAINED_INTERPOLATION", $"1,1,123,0,1", $"{rig.Set(1001, 1003, 1007, 1009)},123").Run(Math.PI).Position(1), 0.01);
    }

    private static Rig Stack(bool sharedNodes)
    {
        Rig rig = new Rig(1e5).Plate(1, 2, 2).Plate(2, 2, 2, new(0, 0, 1)).Plate(3, 2, 2, new(0, 0, 2)).Card("INITIAL_VELOCITY_GENERATION", $"0,3,2,1", $"0,0,0,1,1,0");
        foreach (int corner in (int[])[1, 3, 7, 9])
        {
            int other = sharedNodes ? corner : (corner + 1) % 10 + (corner == 9 ? 6 : 0);
            rig.Card("CONSTRAINED_GENERALIZED_WELD_SPOT", $"{rig.Set(1000 + corner, 2000 + corner)}", $"1.5").Card("CONSTRAINED_SPOTWELD", $"{2000 + other},{3000 + other}");
        }

        return rig;
    }

    private static double FailureTime(Rig rig)
    {
        double time = double.PositiveInfinity;
        rig.Start(1).To(1, trial => time = trial.Codes.Contains("weld-failed") ? Math.Min(time, trial.Time) : time);
        return time;
    }
}
