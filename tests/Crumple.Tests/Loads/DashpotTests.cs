using Crumple.Tests.Constraints;

namespace Crumple.Tests.Loads;

public class DashpotTests
{
    [Theory]
    [InlineData(0, 0, 0.005)]
    [InlineData(1, 0.9, 1)]
    public void APulseLeavesThroughAnAbsorbingEnd(int off, double least, double most)
    {
        Rig rig = new Rig().Bar(1, 40).Card("SET_SEGMENT", $"1", $"1161,1162,1163,1164").Card("BOUNDARY_NON_REFLECTING", $"1,{off}").Card("CONTROL_BULK_VISCOSITY", $"1e-9,1e-9");
        Trial trial = rig.Card("LOAD_SEGMENT", $"{rig.Curve(0, 0, 0.2, 1, 0.4, 0, 9, 0)},1,0,1001,1002,1003,1004").Run(1);
        Assert.InRange(1 - trial.State.Energy[State.Account.Damping] / trial.State.Energy[State.Account.ExternalWork], least - 1e-3, most);
    }
}
