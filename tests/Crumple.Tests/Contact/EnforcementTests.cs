using Crumple.Modeling;
using Crumple.Numerics;
using Crumple.State;

namespace Crumple.Tests.Contact;

public sealed class EnforcementTests
{
    private static readonly Vector3d Cube = new(20, 20, 20);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFoilThatTravelsManyThicknessesInAStepIsCaught(bool lagrange)
    {
        using var scene = new Scene();
        int[] still = scene.Sheet(default, 100, 0.05, 5), flying = scene.Sheet(new(0, 0, 4), 100, 0.05, 4), third = scene.Sheet(new(0, 0, -0.3), 100, 0.05, 3);
        scene.Launch(flying, new(0, 0, -400));
        scene.Start(lagrange);
        Assert.True(400 * scene.State.Clock.NextStep > 20 * 0.05);
        scene.RunUntil(0.1, () => Assert.Equal(0, scene.Crossings()));
        Assert.InRange(scene.VelocityOf(third).Z, -400, -0.95 * 400 / 3);
        Assert.Equal(-400, scene.VelocityOf(still).Z + scene.VelocityOf(flying).Z + scene.VelocityOf(third).Z, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OverlapAtTheStartThrowsNothing(bool lagrange)
    {
        using var scene = new Scene();
        scene.Sheet(default, 50, 2, 5);
        scene.Sheet(new(3, 4, 0.3), 40, 2, 3);
        scene.Block(new(100, 0, 0), Cube, 2);
        scene.Block(new(103, 2, 19), Cube, 3);
        scene.Start(lagrange).RunUntil(0.3);
        Assert.InRange(scene.HeldEnergy, 0, 1e-20);
        Assert.NotEmpty(Crumple.Contact.ContactAudit.Inspect(scene.Solver.Structure.Features).Overlaps);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABlockSlidesToRestWhereCoulombSaysAndStaysThere(bool lagrange)
    {
        const double Gravity = 20, Friction = 0.25, Speed = 2;
        using var scene = new Scene();
        int[] floor = scene.Block(new(0, 0, -5), new(80, 80, 10), 5, rigid: true), block = scene.Block(new(0, 0, 3), new(20, 20, 6), 2);
        scene.Definitions.Add(new Support(floor, Freedoms.All));
        scene.Launch(block, new(Speed, 0, 0));
        scene.Start(lagrange, Friction);
        Nodes nodes = scene.State.Nodes;
        int[] indices = nodes.IndicesOf(block);
        void Fall() => Array.ForEach(indices, node => nodes.NextVelocity[node].Z -= Gravity * scene.State.Clock.NextStep);
        double Travel() => indices.Average(node => nodes.Position[node].X);
        scene.RunUntil(0.6, Fall);
        double rest = Travel();
        Assert.Equal(Speed * Speed / (2 * Friction * Gravity), rest, 0.03 * rest);
        scene.RunUntil(1.2, Fall);
        Assert.Equal(rest, Travel(), 1e-3 * rest);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void APegPassesThroughAGapOfItsOwnWidth(bool lagrange)
    {
        using var scene = new Scene();
        scene.Block(new(-20, 0, 0), Cube, 2);
        scene.Block(new(20, 0, 0), Cube, 3);
        int[] peg = scene.Block(new(0, 0, 21), Cube, 2);
        scene.Launch(peg, new(0, 0, -50));
        scene.Start(lagrange).RunUntil(0.9);
        Assert.Equal(-50, scene.VelocityOf(peg).Z, 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NeitherTheOrderOfTheSidesNorTheNumberingMatters(bool lagrange)
    {
        Vector3d Final(bool swapped)
        {
            using var scene = new Scene();
            int[] Struck() => scene.Block(default, Cube, 3, new(0.1, 0.2, 0));
            int[] Striker() => scene.Block(new(3, 2, 24), Cube, 2, new(0, 0.1, 0.4));
            (int[] first, int[] second) = swapped ? (Striker(), Struck()) : (Struck(), Striker());
            scene.Launch(swapped ? first : second, new(1, 0, -20));
            scene.Definitions.Add(new SlidingContact(1, ContactPairing.TwoWay, new() { PartIds = [1] }, new() { PartIds = [2] })
            {
                Friction = new(0.2),
                Enforcement = lagrange ? Enforcement.Lagrange : Enforcement.Penalty,
            });
            scene.Start(lagrange).RunUntil(0.3);
            return scene.VelocityOf(swapped ? second : first);
        }

        Vector3d final = Final(swapped: false);
        Assert.True(final.Z < -3);
        Assert.InRange((Final(swapped: true) - final).Length, 0, 1e-7);
    }

    [Fact]
    public void TheAuditSeesSheetsAndBlocksThatDoCross()
    {
        using var sheets = new Scene();
        sheets.Sheet(default, 50, 1, 3);
        sheets.Sheet(new(1, 2, 3), 40, 1, 3, new(1, 0, 0));
        Assert.NotEqual(0, sheets.Start(lagrange: false).Crossings());
        using var blocks = new Scene();
        blocks.Block(default, Cube, 2);
        blocks.Block(new(3, 4, 17), Cube, 2);
        Assert.NotEqual(0, blocks.Start(lagrange: false).Crossings());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheLoopAllocatesNothingOnceItsListsHaveGrown(bool lagrange)
    {
        using var scene = new Scene();
        int[] floor = scene.Block(new(0, 0, -10), new(80, 80, 20), 4), block = scene.Block(new(1, 2, 10), Cube, 3);
        scene.Definitions.Add(new Support(floor, Freedoms.Translations));
        scene.Definitions.Add(new PrescribedMotion(MotionShape.Along, new(0, 0, 1), MotionQuantity.Velocity, new(0, [0, 0.3, 0.4, 9], [-0.05, -0.05, 0, 0]), 1) { NodeIds = block[^16..] });
        scene.Start(lagrange, 0.2).RunUntil(1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        scene.RunUntil(1.5);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.NotEqual(0, scene.AbsorbedEnergy);
    }
}
