using Crumple.Diagnostics;
using Crumple.Modeling;
using Crumple.Numerics;
using Crumple.Tests.Constraints;

namespace Crumple.Tests.Keywords;

/// <summary>What preprocessors and older decks write.</summary>
public class PreprocessorTests
{
    [Theory]
    [InlineData("PART_TITLE", "spare\n7,1,1")]
    [InlineData("CONTROL_DAMPING", "250,0.001")]
    [InlineData("BOUNDARY_SPC_SET", "0,0,0,0,0,0,0,0")]
    [InlineData("CONTACT_AUTOMATIC_SINGLE_SURFACE_THERMAL", "0\n0\n0\n1,0,5\n0")]
    [InlineData("DEFINE_HEX_SPOTWELD_ASSEMBLY", "1\n1,2")]
    public void SomeCardsReadInSilence(string keyword, string lines) => Assert.Empty(Trial.Faults(new Rig().Bar(1, 2).Card(keyword, $"{lines}")));

    [Theory]
    [InlineData("CONTROL_ADAPTIVE", "The solution may differ")]
    [InlineData("CONTACT_INTERIOR", "The solution may differ")]
    [InlineData("DATABASE_SLEOUT", "The solution is not affected")]
    [InlineData("DATABASE_GLSTAR", "Did you mean *DATABASE_GLSTAT")]
    public void ASkippedKeywordSaysWhatFollows(string keyword, string remedy)
    {
        DiagnosticList diagnostics = new();
        Assert.NotNull(new Rig().Bar(1).Card(keyword, $"1").Read(1, diagnostics));
        Assert.StartsWith(remedy, Assert.Single(diagnostics.Items).Remedy, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 1.5)]
    [InlineData(-1, 1.5)]
    [InlineData(1, -1.5)]
    public void ANegativeThicknessMovesAToolAwayFromTheBlank(int winding, double height)
    {
        Rig rig = new Rig().Plate(1, 2, 2, new(0, 0, height)).Card("PART", $"tool", $"2,1,2").Card("MAT_RIGID", $"2,1,1e4", $"0", $"0")
            .Node(1, 0, 0, 0).Node(2, 2, 0, 0).Node(3, 2, 2, 0).Node(4, 0, 2, 0).Card("ELEMENT_SHELL", $"99,2,{(winding > 0 ? "1,2,3,4" : "4,3,2,1")}");
        Assert.Equal(new Vector3d(2, 2, -0.55 * Math.Sign(height)), Read(rig.Card("CONTACT_FORMING_ONE_WAY_SURFACE_TO_SURFACE", $"1,2,3,3", $"0", $"0,0,0,-1.1")).Mesh.PositionOf(3));
    }

    [Fact]
    public void AnOffsetOnTheElementsActsAsThatOfTheSection()
    {
        Rig Shell(string extra) => new Rig().Node(1, 0, 0, 0).Node(2, 1, 0, 0).Node(3, 1, 1, 0).Node(4, 0, 1, 0).Card("PART", $"skin", $"1,1,1").Card("MAT_ELASTIC", $"1,1,1e4")
            .Card("SECTION_SHELL", $"1", $"0.2").Card("ELEMENT_SHELL_OFFSET", $"1,1,1,2,3", $"0.1", $"2,1,1,3,4", $"{extra}");
        Assert.Equal(0.5, ((ShellSection)Read(Shell("0.1")).Parts[0].Section).Offset);
        Assert.Equal(["unsupported-field"], Trial.Faults(Shell("-0.1")));
    }

    [Fact]
    public void AFunctionOfTimeIsACurve()
    {
        Rig rig = new Rig().Bar(1).Card("PARAMETER", $"rpeak,4").Push(1001, 1, 7);
        DiagnosticList diagnostics = new();
        Model? model = Crumple.Keywords.DeckReader.ReadText($"{rig.Text}*CONTROL_TERMINATION\n1\n*DEFINE_CURVE_FUNCTION\n7\n1/2*peak*sin(3*TIME)\n+max(time,1e-1)**2\n", diagnostics);
        Assert.Empty(diagnostics.Items);
        Assert.Equal(2 * Math.Sin(1.5) + 0.25, model!.All<PointLoad>().Single().At(0.5), 1e-6);
    }

    [Fact]
    public void AHarmonicPerturbationMovesNodes() =>
        Trial.Near(new Vector3d(1, 0, 0.06), Read(new Rig().Plate(1, 4).Card("PERTURBATION_NODE", $"1,0,2,3", $"0.03,4")).Mesh.PositionOf(1002), 1e-12);

    [Theory]
    [InlineData("BOUNDARY_SPC_SYMMETRY_PLANE", "1,1,0,0,0,1,-1,0\n0", 1, 1, 3)]
    [InlineData("BOUNDARY_SLIDING_PLANE", "9,1,-1,0", 1, 1, 3)]
    [InlineData("BOUNDARY_SLIDING_PLANE", "9,1,-1,0,1", 1, -1, 0)]
    public void NodesAreHeldToAPlaneOrALine(string keyword, string lines, double x, double y, double z)
    {
        Trial trial = new Rig(modulus: 1e-12).Bar(1).Card("SET_NODE", $"9", $"1001").Launch(2, 0, 3).Step(1e-3).Card(keyword, $"{lines}").Start(0.01).To(0.01);
        Trial.Near(new Vector3d(x, y, z), trial.Velocity(1001), 1e-3);
    }

    [Theory]
    [InlineData("CONSTRAINED_GENERALIZED_WELD_FILLET", "9\n0")]
    [InlineData("CONSTRAINED_TIED_NODES_FAILURE", "9,0.2")]
    [InlineData("CONSTRAINED_SHELL_TO_SOLID", "1,9")]
    public void JoinedNodesShareTheirMomentum(string keyword, string lines)
    {
        Trial trial = new Rig().Mass(1, 1, 0).Mass(2, 3, 1).Card("SET_NODE", $"9", $"1,2").Launch(4, only: [1]).Step(1e-2).Card(keyword, $"{lines}").Start(1).To(1);
        Trial.Near(1, trial.Velocity(2).X, 1e-9);
    }

    [Fact]
    public void AThickShellRunsAsASolid()
    {
        Rig rig = new Rig().Bar(1).Card("PART", $"thick", $"2,2,1").Card("SECTION_TSHELL", $"2,2").Card("ELEMENT_TSHELL", $"2,2,1001,1002,1003,1004,1005,1006,1007,1008");
        Assert.Equal(["substituted-formulation"], Trial.Faults(rig));
        Assert.Equal(2, Read(rig).Mesh.Solids.Length);
    }

    [Fact]
    public void AnEncryptedBlockIsOneError() => Assert.Equal(["encrypted-input"], Trial.Faults(new Rig().Bar(1).Card("NODE", $"-----BEGIN PGP MESSAGE-----", $"hQEOA65")));

    private static Model Read(Rig rig)
    {
        DiagnosticList diagnostics = new();
        return rig.Read(1, diagnostics) ?? throw new InvalidOperationException(string.Join('\n', diagnostics.Items.Select(item => item.Message)));
    }
}
