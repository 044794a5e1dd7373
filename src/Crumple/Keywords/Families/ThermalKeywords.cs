using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>Prescribed temperatures, and the expansion that they cause.</summary>
internal static class ThermalKeywords
{
    private const string Where = "nsid nsidex boxid";

    public static void Register(KeywordTable table)
    {
        table.Add("LOAD_THERMAL_LOAD_CURVE", ReadUniform).Dimensionless().Card("lcid lciddr").Note("The temperature at the start is the reference.");
        table.Add("LOAD_THERMAL_VARIABLE", ReadVariable).Dimensionless().Cards(Where, "ts tb lcid tse tbe lcide lcidr lcidedr").Note("The reference temperature is zero.");
        table.Add("LOAD_THERMAL_VARIABLE_NODE", card => card.Add(new Temperature([card.Node("nid")], card.Real("tb"), card.Real("ts"), card.Curve("lcid")))).Dimensionless().Card("nid ts tb lcid");
        table.Add("LOAD_THERMAL_CONSTANT", ReadConstant).Dimensionless().Cards(Where, "t te").Note("The reference temperature is zero.");
        table.Add("LOAD_THERMAL_CONSTANT_NODE", card => card.Add(new Temperature([card.Node("nid")], card.Real("t"), 0, null))).Dimensionless().Card("nid t");
        table.Add("MAT_ADD_THERMAL_EXPANSION", ReadExpansion).Titled().Dimensionless().Card("id lcid mult=1 ~lcidy ~multy ~lcidz ~multz tref")
            .Refuses("tref", "the coefficient is the instantaneous one, not a secant").Note("Expansion is isotropic, as are the materials.");
    }

    private static int[] Exempt(Card card) => card.Optional(IdSpaces.NodeSets, "nsidex") ?? [];

    private static void ReadUniform(Card card)
    {
        (Curve curve, Curve? relaxing) = (card.RequiredCurve("lcid"), card.Curve("lciddr"));
        card.Add(new Temperature(card.Deck.Mesh.NodeIds, 0, 1, curve) { Reference = (relaxing ?? curve).At(0), RelaxationCurve = relaxing });
    }

    private static void ReadVariable(Card card)
    {
        card.Add(new Temperature(card.SelectedNodes("nsid", "nsidex", "boxid"), card.Real("tb"), card.Real("ts"), card.Curve("lcid")) { RelaxationCurve = card.Curve("lcidr") });
        card.Add(new Temperature(Exempt(card), card.Real("tbe"), card.Real("tse"), card.Curve("lcide")) { RelaxationCurve = card.Curve("lcidedr") });
    }

    private static void ReadConstant(Card card)
    {
        card.Add(new Temperature(card.SelectedNodes("nsid", "nsidex", "boxid"), card.Real("t"), 0, null));
        card.Add(new Temperature(Exempt(card), card.Real("te"), 0, null));
    }

    private static void ReadExpansion(Card card)
    {
        int material = card.Real("id") < 0 ? card.Existing(IdSpaces.Materials, "id") : 0;
        Part[] parts = material == 0 ? [card.Part("id")] : [.. card.Deck.Registry(IdSpaces.Parts).Values.Where(part => part.Material.Id == material)];
        Curve curve = card.Curve("lcid") ?? Curve.Constant(1);
        card.Add(new ThermalExpansion(Array.ConvertAll(parts, part => part.Id), curve with { Y = Array.ConvertAll(curve.Y, value => card.Real("mult") * value) }));
        if (Array.Find(parts, part => part.IsRigid || part.Section.Kind == ElementKind.Discrete) is { } idle)
        {
            card.Warning("id", "idle-expansion", $"part {idle.Id} is rigid or made of springs, so it does not expand", "Give it deformable solids, shells or beams.");
        }
    }
}
