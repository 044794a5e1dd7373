using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>*DATABASE_CROSS_SECTION.</summary>
internal static class CrossSectionKeywords
{
    public static void Register(KeywordTable table)
    {
        table.Add("DATABASE_CROSS_SECTION_PLANE", ReadPlane).Headed()
            .Cards("psid xct@length yct@length zct@length xch@length ych@length zch@length radius@length", "xhev@length yhev@length zhev@length lenl@length lenm@length id itype");
        table.Add("DATABASE_CROSS_SECTION_SET", ReadSets).Headed().Dimensionless().Card("nsid hsid bsid ssid !tsid dsid id itype");
    }

    private static void ReadPlane(Card card)
    {
        int[] partIds = card.Real("psid") == 0 ? card.Deck.Registry(IdSpaces.Parts).Ids : card.PartSet("psid");
        card.Add(Section(card, kind => [.. card.Deck.Mesh.ElementsOf(kind, partIds).Select(element => element.Id)]) with { Plane = Plane(card) });
    }

    private static CuttingPlane Plane(Card card)
    {
        double radius = card.Real("radius"), first = card.NotNegative("lenl", "a length"), second = card.NotNegative("lenm", "a length");
        if (radius >= 0)
        {
            return new(card.Point("xct"), WallKeywords.Axes(card, "xct", "xch", hasEdges: radius == 0 && first + second > 0), first, second, radius);
        }

        Vector3d centre = card.NodePosition("xct"), normal = (card.NodePosition("xch") - centre).Normalized(), edge = normal.Perpendicular();
        return new(centre, new(edge, Vector3d.Cross(normal, edge), normal), 0, 0, -radius);
    }

    private static void ReadSets(Card card)
    {
        string[] fields = ["hsid", "ssid", "bsid", "dsid"];
        card.Add(Section(card, kind => card.Optional(IdSpaces.ElementSets(kind), fields[(int)kind]) ?? []) with { NodeIds = card.NodeSet("nsid") });
    }

    private static CrossSection Section(Card card, Func<ElementKind, int[]> elements)
    {
        CrossSection section = new(Numbering.Next<CrossSection>(card, "cross-section", other => other.Id), [.. Enum.GetValues<ElementKind>().Select(kind => (kind, elements(kind)))]);
        switch (card.Real("id") == 0 ? -1 : card.Choice("itype", 0, 1, 2))
        {
            case 0:
                return section with { RigidPartId = card.RigidPartId("id"), Axes = RigidBodyCards.LocalAxes(card.Deck, card.RigidPartId("id")) ?? Matrix3d.Identity };
            case 1:
                card.Substituted("itype", "the forces are written in global axes");
                return section;
            case 2:
                return section with { Axes = card.Find(IdSpaces.Coordinates, "id").Axes, FollowedNodeIds = card.Find(IdSpaces.Coordinates, "id").FollowedNodeIds };
            default:
                return section;
        }
    }
}
