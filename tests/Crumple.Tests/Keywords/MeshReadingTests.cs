using Crumple.Keywords;
using Crumple.Modeling;

namespace Crumple.Tests.Keywords;

public class MeshReadingTests
{
    [Theory]
    [InlineData("1,2,4,4,5,5,5,5", 1.0 / 6)]
    [InlineData("1,1,2,2,4,4,5,5", 0)]
    [InlineData("1,2,4,4,5,6,8,8", 0.5)]
    [InlineData("1,2,3,4,5,5,8,8", 0.5)]
    public void ACollapsedSolidHasOneNumberingHoweverItIsTurned(string corners, double volume)
    {
        int[][] quarterTurns = [[1, 2, 3, 0, 5, 6, 7, 4], [3, 2, 6, 7, 0, 1, 5, 4]];
        string[] nodes = corners.Split(',');
        var random = new Random(2);
        for (int turn = 0; turn < 150; turn++)
        {
            nodes = [.. quarterTurns[random.Next(2)].Select(corner => nodes[corner])];
            string card = $"*ELEMENT_SOLID\n9,1,{string.Join(',', nodes)}";
            if (volume == 0)
            {
                Assert.Equal("bad-connectivity", Assert.Single(SampleDeck.Diagnose(card)).Code);
                continue;
            }

            Mesh mesh = SampleDeck.With(card).Mesh;
            int[] read = mesh.Solids[1].Nodes[..].ToArray();
            Assert.Equal(volume < 0.2 ? [0, 1, 2, 3, 3, 3, 3, 3] : [0, 1, 2, 3, 4, 4, 6, 6], read.Select(node => Array.IndexOf(read, node)));
            Assert.Equal(volume, ElementMeasures.Volume(mesh, mesh.Solids[1]), 1e-12);
        }
    }

    [Theory]
    [InlineData("1,2,4,5", 1.0 / 6)]
    [InlineData("1,2,4,5,5,5,5,5", 1.0 / 6)]
    [InlineData("1,2,3,4,5", 1.0 / 3)]
    [InlineData("1,2,4,5,6,8", 0.5)]
    public void ASolidMayLeaveCornersBlank(string corners, double volume)
    {
        Mesh mesh = SampleDeck.With($"*ELEMENT_SOLID\n9,1,{corners}").Mesh;
        Assert.Equal(volume, ElementMeasures.Volume(mesh, mesh.Solids[1]), 1e-12);
    }

    [Theory]
    [InlineData("11,12,15")]
    [InlineData("11,11,12,15")]
    [InlineData("11,12,12,15")]
    [InlineData("11,12,15,11")]
    public void ATriangleRepeatsItsThirdNode(string corners) => Assert.Equal([11, 12, 15, 15], SampleDeck.With($"*ELEMENT_SHELL\n9,2,{corners}").Mesh.Shells[2].Nodes[..4].ToArray());

    [Fact]
    public void AShellsOwnThicknessIsTheMeanAndZeroMeansTheSections()
    {
        Mesh mesh = SampleDeck.With("*ELEMENT_SHELL_THICKNESS\n7,2,11,12,15,14\n1,2,3,4\n8,2,11,12,15,15\n1,2,6,6\n9,2,11,12,15,14\n0,0,0,0").Mesh;
        Assert.Equal(new Dictionary<int, double> { [7] = 2.5, [8] = 3 }, mesh.ShellThickness);
    }

    [Fact]
    public void CodesOnANodeHoldIt() => Assert.Equal(Freedoms.Y | Freedoms.Z | Freedoms.AboutZ | Freedoms.AboutX, SampleDeck.With("*NODE\n99,0,0,0,5.,6").Only<Support>().Fixed);

    [Fact]
    public void MergedNodesAreReplacedEverywhere()
    {
        Model model = SampleDeck.With("""
            *NODE
            21,2.000001,0,2,7
            22,2,1,2
            23,3,0,2
            *ELEMENT_SHELL
            3,2,21,23,22
            *SET_NODE_LIST
            1
            13,16,21,22,23
            *NODE_MERGE_SET
            1
            *DATABASE_HISTORY_NODE_SET
            1
            """);
        Assert.Equal([13, 23, 16, 16], model.Mesh.Shells[2].Nodes[..4].ToArray());
        Assert.Equal([13, 16, 23], model.Only<RecordedNodes>().NodeIds);
        Assert.Equal([13], model.Only<Support>().NodeIds);
        Assert.True(model.Mesh.FindNode(21) < 0);
    }

    [Fact]
    public void PartsAndNodeSetsCanBeMoved()
    {
        Mesh mesh = SampleDeck.With("*PART_MOVE\n2,0,0,5\n*SET_NODE\n1\n7\n*DEFINE_TRANSFORMATION\n1\nTRANSL,1\n*NODE_TRANSFORM\n1,1").Mesh;
        Assert.Equal((7, 1, 2), (mesh.PositionOf(16).Z, mesh.PositionOf(7).Z, mesh.PositionOf(7).X));
    }

    [Fact]
    public void MassAddedToAPartFollowsItsOwn()
    {
        PointMass[] masses = [.. SampleDeck.With("*ELEMENT_MASS_PART\n2,8").All<PointMass>()];
        Assert.Equal([1, 2, 1, 1, 2, 1], masses.Select(mass => Math.Round(mass.Mass, 12)));
        Assert.Equal(1 - 7.85e-6, SampleDeck.With("*ELEMENT_MASS_PART\n1,0,1").All<PointMass>().Sum(mass => mass.Mass), 1e-14);
    }

    [Theory]
    [InlineData("*SET_NODE_LIST\n1\n3,0,0,1,3", new[] { 3, 1 })]
    [InlineData("*SET_NODE_COLUMN\n1\n3,0.5\n4,0.5", new[] { 3, 4 })]
    [InlineData("*SET_NODE_LIST_GENERATE\n1\n7,11,16,99999999999", new[] { 7, 8, 11, 16 })]
    [InlineData("*SET_NODE_LIST_GENERATE_INCREMENT\n1\n2,14,4", new[] { 2, 6, 14 })]
    [InlineData("*SET_NODE_LIST_COLLECT\n1\n3\n*SET_NODE_LIST_COLLECT\n1\n5", new[] { 3, 5 })]
    [InlineData("*SET_NODE_ADD\n1\n2,-4\n*SET_NODE\n2\n1\n*SET_NODE\n3\n6\n*SET_NODE\n5\n7", new[] { 1, 6 })]
    [InlineData("*SET_NODE_INTERSECT\n1\n2,3\n*SET_NODE\n2\n1,2\n*SET_NODE\n3\n2,3", new[] { 2 })]
    [InlineData("*SET_NODE_ADD_ADVANCED\n1\n1,2\n*SET_SHELL_GENERAL\n1\nALL\nDELEM,1", new[] { 12, 13, 16, 15 })]
    [InlineData("*SET_NODE_GENERAL\n1\nPART,2\nDBOX,1\nNODE,8\nDNODE,13\n*DEFINE_BOX\n1,-1,1.5,-1,2,1.5,3", new[] { 16, 8 })]
    [InlineData("*SET_NODE_GENERAL\n1\nBOX,1\n*DEFINE_BOX_LOCAL\n1,0.5,2,-0.1,0.1,-0.1,0.1\n1,1,0,0,1,0\n0,0,1", new[] { 7 })]
    [InlineData("*SET_NODE_GENERAL\n1\nBRANCH,1\n*SET_PART_TREE\n1\nall\n2\n*SET_PART_TREE\n2\nstrip\n-2", new[] { 11, 12, 13, 14, 15, 16 })]
    public void EveryFormOfSetGivesItsMembers(string sets, int[] expected) =>
        Assert.Equal(expected, SampleDeck.With($"{sets}\n*DATABASE_HISTORY_NODE_SET\n1").Only<RecordedNodes>().NodeIds);

    [Fact]
    public void ThePartsOfASegmentSetGiveTheirOuterFacesOutwards()
    {
        Model model = SampleDeck.With("*SET_SEGMENT_GENERAL\n1\nPART,1\nDSEG,1,2,3,4\n*CONTACT_SINGLE_SURFACE\n1,0,0");
        Segment[] faces = model.Only<SlidingContact>().First.Segments;
        Assert.Equal(5, faces.Length);
        Assert.Contains(faces, face => $"{face.A}{face.B}{face.C}{face.D}{face.A}{face.B}{face.C}".Contains("5678", StringComparison.Ordinal));
    }
}
