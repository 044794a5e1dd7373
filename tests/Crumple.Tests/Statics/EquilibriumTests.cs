using Crumple.Keywords;
using Crumple.Modeling;
using Crumple.Numerics;
using Crumple.Parallel;
using Crumple.Solvers;
using Crumple.Tests.Constraints;
using Crumple.Tests.Elements;
using static Crumple.Tests.Statics.StaticDecks;

namespace Crumple.Tests.Statics;

public class EquilibriumTests
{
    /// <summary>A dead load with P L² / EI = 2 lifts the tip by 0.49346 of the length (Mattiasson, 1981).</summary>
    [Theory]
    [InlineData("quadrilateral 2", 0.01)]
    [InlineData("quadrilateral 16", 0.01)]
    [InlineData("triangle 4", 0.02)]
    [InlineData("beam 1", 0.01)]
    [InlineData("beam 2", 0.01)]
    [InlineData("hexahedron 1", 0.02)]
    public void ACantileverFollowsTheElastica(string formulation, double share)
    {
        const double Side = 0.2, Length = 10;
        int atEnd = formulation.StartsWith("beam", StringComparison.Ordinal) ? 1 : TestMesh.IsSolid(formulation) ? 4 : 2;
        int[] root = [.. Enumerable.Range(1, atEnd)], tip = [.. Enumerable.Range(24 * atEnd + 1, atEnd)];
        Rig rig = new Rig().Static(0.1).Fix(root);
        rig.Pull(tip, 3, rig.Curve(0, 0, 1, 2 * 210 * Math.Pow(Side, 4) / 12 / (Length * Length) / atEnd));
        string mesh = TestMesh.Block(formulation, (24, 1, 1), (u, v, w) => new(Length * u, Side * v, Side * w), "*MAT_ELASTIC\n1,1,210,0\n", Side, TestMesh.IsSolid(formulation) ? "6,1.0" : "4,0.1");

        using var run = TestRun.Solve(mesh + rig.Text + Ending(1, 1, tip));

        Near(0.49346 * Length, tip.Average(id => run.PositionOf(id).Z - run.History("nodes").Where("id", id)["z"][0]), share);
        Assert.InRange(run.Results.EnergyError, 0, 0.005);
    }

    [Fact]
    public void ATurnedEndRollsAStripIntoARing()
    {
        Rig rig = new Rig().Static(0.05).Fix(1, 2).Hold("yuw", 49, 50).Move([49, 50], 6, 0, 0, 1, Math.Tau);

        using var run = TestRun.Solve(TestMesh.Block("quadrilateral 16", (24, 1, 1), (u, v, _) => new(10 * u, v, 0), "*MAT_ELASTIC\n1,1,210,0\n", 0.1, "8,0.1") + rig.Text + Ending(1, 1, [49]));

        Assert.InRange(run.PositionOf(49).Length, 0, 0.05);
    }

    [Fact]
    public void AYieldedBarUnloadsElasticallyAndStepsLandOnTheCorner()
    {
        Rig rig = new Rig().Plate(1, 4, plastic: $"0").Static(0.3).Fix(1001, 1006);
        rig.Pull([1005, 1010], 1, rig.Curve(0, 0, 0.77, 5.25, 1, 0));

        using TestRun run = rig.Solve(1, 1, energyError: 0.01);

        Near(4 * (0.5 / 100 - 0.5 / 1e4), run.PositionOf(1005).X - 4, 0.2);
        Assert.InRange(Math.Abs(run.History("reactions").At("fx", 1)), 0, 1e-4);
    }

    [Fact]
    public void ARigidLeverOnAHingeHangsAlongItsLoad()
    {
        Rig rig = new Rig().Body(1, 1, new(1, 1, 1), new(1, 0, 0)).Extra(1001, 0, 0, 0).Extra(1002, 2, 0, 0).Static(0.25).Hold("xyzuv", 1001);
        rig.Push(1002, 1, rig.Constant(3)).Push(1002, 2, rig.Curve(0, 0, 1, 4));

        using var run = TestRun.Solve(rig.Deck(1, 1));

        Assert.InRange((run.PositionOf(1002) - new Vector3d(1.2, 1.6, 0)).Length, 0, 0.005);
        Assert.InRange(run.PositionOf(1001).Length, 0, 0.005);
    }

    [Fact]
    public void AJointCarriesTheLoadOfABodyThatTurnsOnIt()
    {
        Rig rig = new Rig().Body(1, 1, new(1, 1, 1), new(-1, 0, 0)).Extra(1001, 0, 0, 0).Fix(1000).Body(2, 1, new(1, 1, 1), new(1, 0, 0)).Extra(2001, 0, 0, 0).Extra(2002, 2, 0, 0)
            .Card("CONSTRAINED_JOINT_SPHERICAL", $"1001,2001").Static(0.25);
        rig.Push(2002, 1, rig.Constant(3)).Move([2002], 2, 0, 0, 1, 1.6);

        using var run = TestRun.Solve(rig.Deck(1, 1));

        Assert.InRange((run.PositionOf(2002) - new Vector3d(1.2, 1.6, 0)).Length, 0, 1e-3);
        Near(-4, run.History("reactions").Where("node", 1000).At("fy", 1), 1e-3);
    }

    [Fact]
    public void ATieAndACrossSectionCarryTheLoad()
    {
        Rig rig = new Rig().Bar(1, 2).Bar(2, 2, new(2, 0, 0)).Static(0.5).Fix(Section(1, 0)).Card("CONTACT_TIED_SURFACE_TO_SURFACE", $"2,1,3,3")
            .Card("DATABASE_CROSS_SECTION_PLANE", $"0,0.5,0,0,1,0,0", $"0");
        rig.Pull(Section(2, 2), 1, rig.Curve(0, 0, 1, 2.5));

        using TestRun run = rig.Solve(1, 0.5);

        Near(4e-3, run.PositionOf(2009).X - 4, 2e-3);
        Near(10, Math.Abs(run.History("sections").At("fx", 1)), 1e-4);
        Near(-10, run.History("contacts").Where("part", 2).At("fx", 1), 1e-4);
    }

    [Fact]
    public void AWallHoldsABarThatStartsClearOfIt()
    {
        Rig rig = new Rig().Bar(1, 3, new(0.01, 0, 0)).Static(0.5).Card("RIGIDWALL_PLANAR", $"0", $"0,0,0,1,0,0,0.3");
        rig.Pull(Section(1, 3), 1, rig.Curve(0, 0, 1, -2.5));

        using TestRun run = rig.Solve(1, 0.5);

        Near(10, run.History("walls").At("fx", 1), 1e-4);
        Near(-3e-3, run.PositionOf(1013).X - 3, 0.01);
    }

    [Fact]
    public void ADrivenWallSqueezesABar()
    {
        Rig rig = new Rig().Bar(1, 2).Static(0.25).Fix(Section(1, 2));
        rig.Card("RIGIDWALL_GEOMETRIC_FLAT_MOTION", $"0", $"0,0,0,1,0,0", $"0,1,0", $"{rig.Curve(0, 0, 1, 0.002)},1,1,0,0");

        using TestRun run = rig.Solve(1, 0.25);

        Near(10, run.History("walls").At("fx", 1), 2e-3);
    }

    [Fact]
    public void AnElementThatFailsIsDeletedAndTheRestUnloads()
    {
        Rig rig = new Rig().Plate(1, 1, plastic: $"0,0,0.02").Plate(2, 1, at: new(0, 2, 0)).Static(0.1).Fix(1001, 1003, 2001, 2003).Move([1002, 1004, 2002, 2004], 1, 0, 0, 1, 0.04);

        using TestRun run = rig.Solve(1, 0.1, energyError: 0.01);

        Near(-1e4 * Math.Log(1.04), run.History("reactions").Where("node", 2001).At("fx", 1) * 2, 1e-3);
        Assert.Equal(0, run.History("reactions").Where("node", 1001).At("fx", 1));
        Assert.True(run.History("energy")["eroded"][^1] > 0.2);
    }

    [Fact]
    public void BothPreconditionersFindOneEquilibrium()
    {
        Model model = DeckReader.ReadText(ContactTests.Dragged(), new())!;

        Vector3d[][] shapes = [Shape(nodal: true), Shape(nodal: false)];

        Assert.All(shapes[0].Zip(shapes[1]), pair => Assert.InRange((pair.First - pair.Second).Length, 0, 1e-4));

        Vector3d[] Shape(bool nodal)
        {
            using WorkerTeam team = new(1);
            Structure structure = new(model with { Definitions = [.. model.Definitions, model.Control<ImplicitControl>() with { PrefersNodal = nodal }] }, team, 512, new());
            ISolver solver = SolverSequence.For(structure, 1);
            for (solver.Start(); structure.State.Clock.Time < 1;)
            {
                solver.Step(1);
            }

            return [.. Enumerable.Range(0, structure.State.Nodes.Count).Select(node => structure.State.Nodes.Position[node])];
        }
    }

    [Theory]
    [InlineData("yz", 1, "part 1 is free to move along (1, 0, 0)")]
    [InlineData("xz", 2, "part 1 is free to move along (0, 1, 0)")]
    public void AFreePartIsNamedWithItsDirectionAndTheConvergedStepsAreKept(string held, int freedom, string words)
    {
        Rig rig = new Rig().Bar(1, 2).Static(0.25);
        rig.Hold(held, rig.Where(_ => true)).Pull(rig.Where(_ => true), freedom, rig.Curve(0, 0, 0.5, 0, 1, 1));
        using TestRun run = new(rig.Deck(1, 0.25));

        Assert.Equal(2, run.Run());

        Assert.Contains(words, run.Error);
        Assert.Equal([0, 0.25, 0.5], run.History("energy")["time"]);
    }

    [Fact]
    public void APartThatCanSpinIsToldApart()
    {
        Rig rig = new Rig().Body(1, 1, new(1, 1, 1)).Hold("xyzuv", 1000).Static(0.5);
        using TestRun run = new(rig.Push(1000, 7, rig.Curve(0, 0, 1, 1)).Deck(1, 0.5));

        Assert.Equal(2, run.Run());

        Assert.Contains("rigid body 1 is free to turn about (0, 0, 1)", run.Error);
    }
}
