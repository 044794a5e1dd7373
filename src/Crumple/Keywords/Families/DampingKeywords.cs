using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>*DAMPING.</summary>
internal static class DampingKeywords
{
    private const string Factors = "stx sty stz srx sry srz";

    public static void Register(KeywordTable table)
    {
        table.Setting("DAMPING_GLOBAL", card => ReadMass(card, new(), card.Curve("lcid") ?? Curve.Constant(card.NotNegative("valdmp", "damping")), 1)).Card($"lcid valdmp {Factors}");
        PartMass(table, "", "pid", card => [card.Part("pid").Id]);
        PartMass(table, "_SET", "psid", card => card.PartSet("psid"));
        table.Add("DAMPING_PART_STIFFNESS", card => ReadStiffness(card, [card.Part("pid").Id])).Card("pid coef");
        table.Add("DAMPING_PART_STIFFNESS_SET", card => ReadStiffness(card, card.PartSet("psid"))).Card("psid coef");
    }

    private static void PartMass(KeywordTable table, string suffix, string field, Func<Card, int[]> parts) =>
        table.Add($"DAMPING_PART_MASS{suffix}", card => ReadMass(card, new() { PartIds = parts(card) }, card.Curve("lcid") ?? Curve.Constant(1), card.Real("sf")))
            .Card($"{field} lcid sf=1 flag struc").Card(Factors, card => card.Real("flag") != 0).Substitutes("struc", "point masses on the part's nodes are damped too");

    private static void ReadStiffness(Card card, int[] partIds) => card.Add(new StiffnessDamping(partIds, Math.Abs(card.Real("coef")), IsTime: card.Real("coef") < 0));

    private static void ReadMass(Card card, MassSelection selection, Curve curve, double scale)
    {
        MassDamping damping = new(selection, curve, scale);
        (Vector3d along, Vector3d about) = (card.Triple("stx"), card.Triple("srx"));
        card.Add(along == default && about == default ? damping : damping with { Along = along, About = about });
    }
}
