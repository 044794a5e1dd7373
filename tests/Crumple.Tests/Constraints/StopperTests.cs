using Crumple.Numerics;

namespace Crumple.Tests.Constraints;

public class StopperTests
{
    [Theory]
    [InlineData(1, 1, 5.5)]
    [InlineData(1, -1, 10.5)]
    [InlineData(-1, 1, -5.5)]
    [InlineData(-1, -1, -0.5)]
    public void ABodyStopsAtACoordinateOrADisplacement(int sense, int sign, double expected)
    {
        Rig rig = new Rig().Body(1, 2, new(1, 1, 1), new(5, 0, 0), new(10 * sense, 1, 0)).Step(1e-3);
        int bound = sign * rig.Constant(5.5 * sense);
        Trial trial = rig.Card("CONSTRAINED_RIGID_BODY_STOPPERS", $"1,{(sense > 0 ? bound : 0)},{(sense < 0 ? bound : 0)},0,0,0,1", $"0").Run(2);
        Trial.Near(new Vector3d(expected, 2, 0), trial.Position(1000), 1e-6);
    }

    [Fact]
    public void ABodyFallsNoFasterThanItsLimit()
    {
        Rig rig = new Rig().Body(1, 2, new(1, 1, 1)).Gravity(z: -10).Step(1e-3);
        Trial trial = rig.Card("CONSTRAINED_RIGID_BODY_STOPPERS", $"1,0,0,0,0,{rig.Constant(2)},3", $"0").Run(1);
        Trial.Near(-1.8, trial.Travel(1000).Z, 1e-3);
    }
}
