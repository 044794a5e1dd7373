using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>The attributes of a tiebreak's first set, which replace the strengths on its own card: DA1 to DA4 for the set, A1 to A4 for a member.</summary>
internal static class SetStrengths
{
    /// <summary>By node id. Forces come from a node set and stresses from a segment set.</summary>
    public static Dictionary<int, TieStrength> Of(Card card, TieStrength stated)
    {
        Dictionary<int, TieStrength> own = [];
        if (card.Real("ssid") == 0 || card.Real("sstyp") != (stated.IsForce ? 4 : 0))
        {
            return own;
        }

        Card set = stated.IsForce ? CardOf(card, IdSpaces.NodeSets) : CardOf(card, IdSpaces.SegmentSets);
        TieStrength common = Amended(stated, set, "da1");
        foreach (int id in common == stated ? [] : stated.IsForce ? card.NodeSet("ssid") : card.SegmentSet("ssid").SelectMany(Corners))
        {
            own[id] = common;
        }

        foreach (Card row in set.Rows.Where(row => row.Form.Contains("a1")))
        {
            TieStrength strength = Amended(common, row, "a1");
            foreach (int id in strength == common ? [] : stated.IsForce ? [row.Node("id")] : Corners(row.Segment("n1")))
            {
                own[id] = strength;
            }
        }

        return own;
    }

    private static Card CardOf<TValue>(Card card, IdSpace<TValue> space) where TValue : class => card.Deck.Registry(space).CardOf(card.Existing(space, "ssid"));

    private static int[] Corners(Segment segment) => [segment.A, segment.B, segment.C, segment.D];

    private static TieStrength Amended(TieStrength strength, Card card, string first)
    {
        double Value(int place, double otherwise) => card.Real(card.Slot(first) + place) is > 0 and double value && (place < 2 || strength.IsForce) ? value : otherwise;
        return strength with
        {
            Normal = Value(0, strength.Normal),
            Shear = Value(1, strength.Shear),
            NormalExponent = Value(2, strength.NormalExponent),
            ShearExponent = Value(3, strength.ShearExponent),
        };
    }
}
