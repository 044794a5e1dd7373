using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>Gravity and the other loads on mass.</summary>
internal static class BodyLoadKeywords
{
    private const string Common = "lcid sf=1 lciddr xc yc zc cid";

    public static void Register(KeywordTable table)
    {
        table.Setting("LOAD_BODY_PARTS").Dimensionless().Card("psid");
        foreach ((int axis, char name) in "XYZ".Index())
        {
            table.Add($"LOAD_BODY_{name}", card => card.Add(Whole(card) with { Acceleration = card.Axes("cid")[axis] })).Card(Common);
            table.Add($"LOAD_BODY_R{name}", card => card.Add(Whole(card) with { Spin = card.Axes("cid")[axis] })).Card(Common);
        }

        table.Add("LOAD_BODY_VECTOR", ReadVector).Cards(Common, "v[1-3]");
        Generalized(table, "", "n1 n2", card => new() { NodeIds = NodeRange(card) });
        Generalized(table, "_SET_NODE", "nsid -", card => new() { NodeIds = card.NodeSet("nsid") });
        Generalized(table, "_SET_PART", "psid -", card => NodesOfParts(card, card.PartSet("psid")));
        const string Gravity = "dof lc accel lcdr !stga !stgr";
        table.Add("LOAD_GRAVITY_PART", card => ReadGravity(card, [card.Part("pid").Id])).Card($"pid {Gravity}");
        table.Add("LOAD_GRAVITY_PART_SET", card => ReadGravity(card, card.PartSet("psid"))).Card($"psid {Gravity}");
    }

    private static void Generalized(KeywordTable table, string suffix, string where, Func<Card, MassSelection> select) =>
        table.Add($"LOAD_BODY_GENERALIZED{suffix}", card => ReadGeneralized(card, select(card))).Cards($"{where} lcid drlcid xc yc zc", "ax ay az omx omy omz cid angtyp@text");

    private static BodyLoad Whole(Card card)
    {
        Card parts = card.Deck.Setting("LOAD_BODY_PARTS");
        MassSelection selection = parts.Real("psid") == 0 ? new() : NodesOfParts(card, parts.PartSet("psid"));
        return new(selection, card.RequiredCurve("lcid"), card.Real("sf")) { Centre = Centre(card), RelaxationCurve = card.Curve("lciddr") };
    }

    private static Vector3d Centre(Card card) => card.Optional(IdSpaces.Coordinates, "cid") is { } system ? system.Origin + card.Triple("xc") * system.Axes : card.Point("xc");

    private static MassSelection NodesOfParts(Card card, int[] partIds) => new() { NodeIds = card.Deck.Mesh.NodesOfParts(partIds), PartIds = partIds };

    private static int[] NodeRange(Card card)
    {
        (int first, int last) = (card.Id("n1", IdKind.Node), card.Id("n2", IdKind.Node));
        int[] ids = Array.FindAll(card.Deck.Mesh.NodeIds, id => id >= first && id <= Math.Max(first, last));
        return ids.Length > 0 ? ids : throw card.Missing("n1", "node", first, "*NODE");
    }

    private static void ReadVector(Card card)
    {
        Vector3d direction = card.Triple("v1").Normalized() * card.Axes("cid");
        card.Add(direction != default ? Whole(card) with { Acceleration = direction } : throw card.Abandon("v1", "bad-direction", $"*{card.Name} has no direction", "Give it in V1, V2 and V3."));
    }

    private static void ReadGeneralized(Card card, MassSelection selection)
    {
        BodyLoad load = new(selection, card.RequiredCurve("lcid"), 1) { Acceleration = card.Triple("ax") * card.Axes("cid"), Centre = Centre(card), RelaxationCurve = card.Curve("drlcid") };
        Vector3d angular = card.Triple("omx") * card.Axes("cid");
        card.Add(card.Word("angtyp") switch
        {
            "" or "0" or "CENT" => load with { Spin = angular },
            "1" or "CORI" => load with { CoriolisSpin = angular },
            "2" or "ROTA" => load with { AngularAcceleration = angular },
            _ => throw card.Abandon("angtyp", "bad-value", $"ANGTYP of *{card.Name} cannot be {card.Written("angtyp")}", "Use one of CENT, CORI, ROTA."),
        });
    }

    private static void ReadGravity(Card card, int[] partIds) =>
        card.Add(new BodyLoad(new() { PartIds = partIds }, card.Curve("lc") ?? Curve.Constant(1), card.Real("accel")) { Acceleration = Vector3d.Axis(card.Choice("dof", 1, 2, 3) - 1), RelaxationCurve = card.Curve("lcdr") });
}
