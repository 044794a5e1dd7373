using Crumple.Modeling;
using Crumple.Numerics;
using Crumple.State;

namespace Crumple.Tests.Contact;

/// <summary>The options of a sliding contact, each against what it must do to a simple impact or slide.</summary>
public sealed class OptionTests
{
    private static readonly SlidingContact TwoWay = new(1, ContactPairing.TwoWay, new() { PartIds = [2] }, new() { PartIds = [1] });

    [Theory]
    [InlineData(0, 1, 2.0)]
    [InlineData(5, 1, 3.5)]
    [InlineData(0, 0.5, 1.5)]
    public void SheetsStopAtTheirContactThickness(double thickness, double scale, double expected)
    {
        using var scene = new Scene();
        scene.Definitions.Add(new Support(scene.Sheet(default, 80, 2, 4), Freedoms.All));
        int[] falling = scene.Sheet(new(0, 0, 5), 40, 2, 3);
        scene.Launch(falling, new(0, 0, -10));
        scene.Definitions.Add(TwoWay with { First = TwoWay.First with { Thickness = thickness, ThicknessScale = scale }, Enforcement = Enforcement.Lagrange });
        scene.Start(lagrange: true).RunUntil(0.6);
        Assert.Equal(expected, scene.State.Nodes.Position[scene.State.Nodes.IndexOf(falling[0])].Z, 1e-3);
    }

    [Theory]
    [InlineData(0, 9, true)]
    [InlineData(0.1, 9, true)]
    [InlineData(0, 0.1, false)]
    [InlineData(0.9, 9, false)]
    public void AContactActsOnlyBetweenItsBirthAndDeath(double birth, double death, bool stops)
    {
        using var scene = new Scene();
        scene.Definitions.Add(new Support(scene.Sheet(default, 80, 1, 4), Freedoms.All));
        int[] falling = scene.Sheet(new(0, 0, 5), 40, 1, 3);
        scene.Launch(falling, new(0, 0, -10));
        scene.Definitions.Add(TwoWay with { Birth = birth, Death = death });
        scene.Start(lagrange: false).RunUntil(1.2);
        Assert.Equal(stops, scene.VelocityOf(falling).Z > -1e-3);
    }

    /// <summary>One spring and damper: the restitution is exp(-π ζ / √(1 - ζ²)), and a little more since the damper cannot pull.</summary>
    [Theory]
    [InlineData(0.0, 0.80, 0.92)]
    [InlineData(0.2, 0.50, 0.68)]
    [InlineData(0.5, 0.16, 0.42)]
    public void DampingSetsTheRebound(double damping, double least, double most)
    {
        using var scene = new Scene();
        scene.Definitions.Add(new Support(scene.Block(new(0, 0, -10), new(80, 80, 20), 1, rigid: true), Freedoms.All));
        int[] falling = scene.Sheet(new(0, 0, 1.2), 20, 2, 2);
        scene.Launch(falling, new(0, 0, -2));
        scene.Definitions.Add(TwoWay with { Pairing = ContactPairing.NodesToSurface, Damping = damping });
        scene.Start(lagrange: false).RunUntil(0.3);
        Assert.InRange(scene.VelocityOf(falling).Z / 2, least, most);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheShearLimitCapsFriction(bool lagrange)
    {
        const double Limit = 2e-5, Density = 7.85e-6, Thickness = 2;
        using var scene = new Scene();
        scene.Definitions.Add(new Support(scene.Block(new(0, 0, -10), new(200, 200, 20), 1, rigid: true), Freedoms.All));
        int[] sheet = scene.Sheet(new(0, 0, 1), 20, Thickness, 2);
        scene.Launch(sheet, new(5, 0, 0));
        scene.Definitions.Add(TwoWay with
        {
            Pairing = ContactPairing.NodesToSurface,
            Friction = new(0.5, ShearLimit: Limit),
            Enforcement = lagrange ? Enforcement.Lagrange : Enforcement.Penalty,
        });
        scene.Definitions.Add(new PointLoad(new(0, 0, -1), false, Curve.Constant(0.03), 1) { NodeIds = sheet });
        scene.Start(lagrange).RunUntil(1);
        Assert.Equal(Limit / (Density * Thickness), 5 - scene.VelocityOf(sheet).X, 0.03);
    }

    [Fact]
    public void ForcesBetweenPartsAreOppositeAndTheirImpulseIsTheMomentumTraded()
    {
        using var scene = new Scene();
        int[] struck = scene.Block(default, new(20, 20, 20), 3), striker = scene.Block(new(2, 3, 21), new(20, 20, 20), 2);
        scene.Launch(striker, new(1, 0, -10));
        scene.Definitions.Add(new ForceTransducer(7, new() { PartIds = [1] }, new()));
        scene.Start(lagrange: false, friction: 0.2).RunUntil(0.4);
        Vector3d Impulse(RecordKey key) => scene.State.Clock.Time * scene.State.ContactForces[key].Take(scene.State.Clock, scene.State.Clock.Time)!.Value.Mean.Force;
        Vector3d momentum = 7.85e-6 * 8000 * scene.VelocityOf(struck), onStruck = Impulse(new(1, 1, 2));
        Assert.InRange((onStruck - momentum).Length, 0, 1e-9 * momentum.Length);
        Assert.Equal(-onStruck, Impulse(new(1, 2, 1)));
        Assert.InRange((Impulse(new(7)) - momentum).Length, 0, 1e-9 * momentum.Length);
    }

    [Fact]
    public void ASheetSqueezedBetweenDrivenPlatesIsReported()
    {
        using var scene = new Scene();
        scene.Definitions.Add(new Support(scene.Sheet(default, 80, 1, 2), Freedoms.All));
        scene.Sheet(new(0, 0, 1), 30, 1, 3);
        scene.Definitions.Add(new PrescribedMotion(MotionShape.OnlyAlong, new(0, 0, 1), MotionQuantity.Velocity, Curve.Constant(-30), 1) { NodeIds = scene.Sheet(new(0, 0, 2), 80, 1, 2) });
        scene.Start(lagrange: true).RunUntil(0.02);
        Assert.Contains(scene.State.Diagnostics.Items, diagnostic => diagnostic.Code == "constraints-unconverged");
    }

    [Theory]
    [InlineData("penalty")]
    [InlineData("lagrange")]
    public void CrossedBeamsMeetBetweenTheirNodes(string enforcement)
    {
        using var run = TestRun.Solve("""
            *CONTROL_TERMINATION
            1
            *MAT_ELASTIC
            1,7.85e-6,210,0.3
            *SECTION_BEAM
            1,1,1,2,1
            2,2
            *PART
            struck
            1,1,1
            striker
            2,1,1
            *NODE
            1,-20,0,0
            2,20,0,0
            3,0,-20,4
            4,0,20,4
            5,0,0,90
            *ELEMENT_BEAM
            1,1,1,2,5
            2,2,3,4,5
            *INITIAL_VELOCITY_NODE
            3,0,0,-10
            4,0,0,-10
            *CONTACT_AUTOMATIC_GENERAL
            0,0,5
            """, "--enforce", enforcement);
        double[] speeds = [.. run.History("parts").Where("id", 1)["vz"]];
        Assert.InRange(speeds[^1], -10, -4.99);

        // The gap between their surfaces is 2, which closes at time 0.2.
        Assert.Equal(0.2, (double)Array.FindIndex(speeds, speed => speed != 0) / speeds.Length, 0.02);
    }
}
