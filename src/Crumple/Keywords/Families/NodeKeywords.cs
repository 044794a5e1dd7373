using Crumple.Modeling;

namespace Crumple.Keywords.Families;

internal static class NodeKeywords
{
    public static void Register(KeywordTable table)
    {
        table.Add("NODE", ReadNode).In(Phase.Nodes).Streamed().Options("MERGE").Card("nid:8 x:16@length y:16@length z:16@length tc:8 rc:8");
        table.Add("NODE_MERGE_SET", card => card.Deck.Mesh.Mergeable.UnionWith(card.NodeSet("nsid"))).In(Phase.Amendments).Dimensionless().Card("nsid");
        table.Setting("NODE_MERGE_TOLERANCE").Card("tolr@length");
        table.Add("NODE_TRANSFORM", card => Move(card.Deck, card.NodeSet("nsid"), card.Find(IdSpaces.Transformations, "trsid"))).In(Phase.Amendments).Dimensionless().Card("trsid nsid ~immed");
    }

    /// <summary>Two fields of LS-DYNA's constraint codes, for translation and then rotation.</summary>
    public static Freedoms Constraints(Card card, FieldKey first)
    {
        ReadOnlySpan<Freedoms> byCode = [Freedoms.None, Freedoms.X, Freedoms.Y, Freedoms.Z, Freedoms.X | Freedoms.Y, Freedoms.Y | Freedoms.Z, Freedoms.Z | Freedoms.X, Freedoms.Translations];
        int slot = first.In(card);
        return byCode[card.Choice(slot, 0, 1, 2, 3, 4, 5, 6, 7)] | (Freedoms)((int)byCode[card.Choice(slot + 1, 0, 1, 2, 3, 4, 5, 6, 7)] << 3);
    }

    public static void Move(Deck deck, int[] nodeIds, Transformation transformation)
    {
        Mesh mesh = deck.Mesh.Current;
        foreach (int index in nodeIds.Select(mesh.FindNode))
        {
            mesh.Nodes[index] = mesh.Nodes[index] with { Position = transformation.Apply(mesh.Nodes[index].Position) };
        }
    }

    private static void ReadNode(Card card)
    {
        const int IdSlot = 0, PositionSlot = 1, CodeSlot = 4;
        int id = card.NewId(IdSlot, IdKind.Node);
        card.Deck.Mesh.Add(new MeshNode(id, card.Point(PositionSlot), card.At(IdSlot)));
        if (card.Has("MERGE"))
        {
            card.Deck.Mesh.Mergeable.Add(id);
        }

        if (Constraints(card, CodeSlot) is not Freedoms.None and var held)
        {
            card.Add(new Support([id], held));
        }
    }
}
