using Crumple.Numerics;
using Crumple.State;
using Crumple.Tests.Constraints;
using static Crumple.Tests.Contact.TieRig;

namespace Crumple.Tests.Contact;

public class TieFailureTests
{
    private const string Automatic = "AUTOMATIC_SURFACE_TO_SURFACE_TIEBREAK";

    /// <summary>A unit area is loaded ever harder along (across, 0, up); its strengths are 3 in tension and 2 in shear.</summary>
    [Theory]
    [InlineData(0, 1, 3)]
    [InlineData(1, 0, 2)]
    [InlineData(1, -1, 2)]
    [InlineData(1, 1, 1.6641)]
    public void ASurfaceFailsOnTheEllipseOfItsStrengths(double across, double up, double load)
    {
        Rig[] rigs =
        [
            Glued().Tie("TIEBREAK_SURFACE_TO_SURFACE", $"3,2,0,1"), Glued().Tie(Automatic, $"2,3,2"),
            Glued().Card("CONTACT_TIED_SURFACE_TO_SURFACE_FAILURE", $"2,1,3,3", $"3,2"),
        ];
        Assert.All(rigs, rig => Trial.Near(load, LoadAtFailure(rig, new(across, 0, up)), 0.01 * load));
    }

    /// <summary>The middle node carries a quarter of the load.</summary>
    [Theory]
    [InlineData(0, 0, 2)]
    [InlineData(0.3, 0, 1.2)]
    [InlineData(0.3, 0.4, 1.6)]
    public void ANodeFailsAtTheForceOfTheCardTheSetOrItsOwnRow(double ofSet, double own, double load)
    {
        Rig rig = Glued(2).Card("SET_NODE_COLUMN", [$"9,{ofSet}", .. NodesOf(2, 2).Select(node => (FormattableString)$"{node},{(node == 20004 ? own : 0)}")]);

        Trial.Near(load, LoadAtFailure(rig.Card("CONTACT_TIEBREAK_NODES_ONLY", $"9,1,4,3", $"0", $"1,1", $"0.5,9"), new(0, 0, 1)), 0.01 * load);
    }

    /// <summary>The strength is 3, so an opening of 0.04 and a toughness of 0.06 are the same; 0.09 is the toughness in shear.</summary>
    [Theory]
    [InlineData("6,3,3,0.04", 0, 1, 0.06)]
    [InlineData("9,3,3,1,0.06,0.09", 0, 1, 0.06)]
    [InlineData("9,3,3,1,0.06,0.09", 1, 1, 0.072)]
    [InlineData("11,3,3,-2,0.06,0.09", 1, 1, 0.0675)]
    public void ASofteningTieAbsorbsItsToughness(string card, double across, double up, double energy)
    {
        Trial trial = Loaded(Glued().Tie(Automatic, $"{card}"), new(across, 0, up)).Run(1.3);

        Assert.Equal(16, trial.Untied().Count);
        Trial.Near(energy, trial.State.Energy[Account.Contact], 0.02 * energy);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void OnlySomeOptionsTieWhatTouchesLater(int option, bool sticks)
    {
        Trial trial = Thrown(option).Start(0.6).To(0.6);

        Trial.Near(sticks ? 0.2 : 0.3, trial.Travel(20000).X, 0.005);
        Trial.Near(-0.4, trial.Travel(20000).Z, 0.005);
    }

    [Fact]
    public void RestartsAndThreadsChangeNoBit()
    {
        Trial.AssertRepeatable(Thrown(1).Card("INITIAL_VELOCITY_NODE", $"20000,0.5,0,-3"), 0.3, 0.5);
        Trial.AssertRepeatable(Loaded(Glued().Tie(Automatic, $"6,3,3,0.04"), new(1, 0, 1)), 0.65, 0.9);
    }

    [Fact]
    public void AnOptionThatIsNotHonouredIsRefused() => Assert.Equal(["unsupported-field"], Trial.Faults(Glued().Tie(Automatic, $"5,3,2")));

    private static Rig Glued(int cells = 3) => new Rig().Square(1, 2, 3).Fix(NodesOf(1, 2)).Square(2, cells, centre: new(0, 0, 0.1)).Step(5e-4);

    private static Rig Thrown(int option) =>
        new Rig().Square(1, 2, 3).Fix(NodesOf(1, 2)).Square(2, 2, centre: new(0, 0, 0.5)).Launch(0.5, 0, -1, NodesOf(2, 2)).Tie(Automatic, $"{option}");

    /// <summary>The load is four times the time.</summary>
    private static Rig Loaded(Rig rig, Vector3d direction) =>
        rig.Card("LOAD_BODY_VECTOR", $"{rig.Curve(0, 0, 10, 40 * direction.Length)}", $"{-direction.X},{-direction.Y},{-direction.Z}");

    private static double LoadAtFailure(Rig rig, Vector3d direction)
    {
        Trial trial = Loaded(rig, direction).Start(1);
        while (trial.Untied().Count == 0 && trial.Time < 1)
        {
            trial.To(trial.Time + 1e-3);
        }

        return 4 * trial.Time;
    }
}
