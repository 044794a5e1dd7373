using Crumple.Keywords;
using Crumple.Modeling;

namespace Crumple.Tests.Keywords;

public class ParameterTests
{
    [Theory]
    [InlineData("2/5", 0)]
    [InlineData("2.0/5", 0.4)]
    [InlineData("n/2", 3)]
    [InlineData("-n/2", -3)]
    [InlineData("&X/2", 3.5)]
    [InlineData("2-3", -1)]
    [InlineData("1.e-3*2", 0.002)]
    [InlineData("-2**2", -4)]
    [InlineData("2**3**2", 512)]
    [InlineData("2**-1", 0)]
    [InlineData("2*(3+4)-5", 9)]
    [InlineData("max(1, x, 3)/2", 3.5)]
    [InlineData("nint(2.5)/2 + mod(n,4) + sign(2,-1)", 2)]
    [InlineData("cos(pi) + sqrt(16)", 3)]
    [InlineData("x +\n          later", 21)]
    public void ExpressionsFollowFortransTypes(string expression, double expected) =>
        Assert.Equal(expected, NodeX($"*PARAMETER\nI n                7R x              7.0\n*PARAMETER_EXPRESSION\nR value   {expression}\nR later   2*x", "&value"));

    [Theory]
    [InlineData("1/0", "bad-expression")]
    [InlineData("(1+2", "bad-expression")]
    [InlineData("cube(2)", "bad-expression")]
    [InlineData("2 3", "bad-expression")]
    [InlineData("absent", "unknown-parameter")]
    [InlineData("other\nR other   value", "circular-definition")]
    public void ABadExpressionIsOneError(string expression, string code) =>
        Assert.Equal(code, Assert.Single(SampleDeck.Diagnose($"*PARAMETER_EXPRESSION\nR value   {expression}\n*NODE\n99,&value")).Code);

    [Fact]
    public void NestingIsLimited() =>
        Assert.Equal("expression-too-deep", Assert.Single(SampleDeck.Diagnose($"*PARAMETER_EXPRESSION\nR value   {new string('(', 2000)}1{new string(')', 2000)}")).Code);

    [Fact]
    public void ALongChainInOrderIsNotNesting() =>
        Assert.Equal(500, NodeX("*PARAMETER_EXPRESSION\nrp0,0\n" + string.Concat(Enumerable.Range(1, 500).Select(link => $"rp{link},p{link - 1}+1\n")), "&p500"));

    [Fact]
    public void FieldsMayBeNegatedOrHoldAnExpression() => Assert.Equal((-2.5, 6), (NodeX("*PARAMETER\nrgap,2.5", "-&GAP"), NodeX("*PARAMETER\nrgap,2.5", "<2*gap+1>")));

    [Fact]
    public void AnOverrideReachesWhatDependsOnIt()
    {
        var options = new ReadOptions { Parameters = new Dictionary<string, string> { ["Gap"] = "4" } };
        Assert.Equal(0.8, NodeX("*PARAMETER\nrgap,2.5\n*PARAMETER_EXPRESSION\nrfifth,gap/5", "&fifth", options));
        Assert.Equal("unknown-parameter", Assert.Single(SampleDeck.Diagnose("", options)).Code);
    }

    [Theory]
    [InlineData("*PARAMETER\nra,1", 1)]
    [InlineData("*PARAMETER_MUTABLE\nra,1", 2)]
    [InlineData("*PARAMETER_DUPLICATION\n4\n*PARAMETER\nra,1", 2)]
    public void TheFirstDefinitionStandsUnlessItMayChange(string first, double expected) => Assert.Equal(expected, NodeX($"{first}\n*PARAMETER\nra,2", "&a"));

    [Fact]
    public void ALocalParameterHidesAGlobalOneInItsFileOnly()
    {
        Mesh mesh = SampleDeck.Read(new()
        {
            ["deck.k"] = SampleDeck.Text + "*INCLUDE\nlocal.k\nsibling.k\n*NODE\n98,&a",
            ["local.k"] = "*PARAMETER_EXPRESSION_LOCAL\nra,10*a\n*NODE\n99,&a",
            ["sibling.k"] = "*PARAMETER\nra,3",
        }).Mesh;
        Assert.Equal((3, 30), (mesh.PositionOf(98).X, mesh.PositionOf(99).X));
    }

    private static double NodeX(string parameters, string field, ReadOptions? options = null) => SampleDeck.With($"{parameters}\n*NODE\n99,{field}", options).Mesh.PositionOf(99).X;
}
