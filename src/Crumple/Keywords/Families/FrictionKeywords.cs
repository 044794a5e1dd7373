using Crumple.Modeling;

namespace Crumple.Keywords.Families;

internal sealed record FrictionTable(FrictionLaw Default, Dictionary<(int Lower, int Higher), FrictionLaw> Pairs);

internal static class FrictionKeywords
{
    private static readonly IdSpace<FrictionTable> Tables = new("friction table", IdKind.Define, "*DEFINE_FRICTION");

    public static void Register(KeywordTable table) =>
        table.Add("DEFINE_FRICTION", card => card.Deck.Registry(Tables).Define(card.Id("id", IdKind.Define), card, card.At("id"), Read)).In(Phase.Definitions).Titled()
            .Card("id fs_d fd_d dc_d@slowness vc_d@stress icnep")
            .Rows("pid_i pid_j fs_ij fd_ij dc_ij@slowness vc_ij@stress ptypei@text ptypej@text");

    /// <summary>The table of a contact with FS = -2: the only one, or else the one that FD names.</summary>
    public static FrictionTable TableOf(Card contact) =>
        contact.Deck.Registry(Tables) is { Ids: [int only] } tables ? tables.Get(only, contact.At("fs")) : contact.Find(Tables, "fd");

    private static FrictionTable Read(Card card)
    {
        int[] Parts(Card row, string id, string type) =>
            card.Real("icnep") != 0 && !(row.Word(type) == "PSET" ? card.Deck.Registry(IdSpaces.PartSets).Contains(row.Id(id, IdKind.Set)) : card.Deck.Registry(IdSpaces.Parts).Contains(row.Id(id, IdKind.Part))) ? []
            : row.Word(type) == "PSET" ? row.PartSet(id) : [row.Existing(IdSpaces.Parts, id)];

        Dictionary<(int Lower, int Higher), FrictionLaw> pairs = [];
        foreach (Card row in card.Rows)
        {
            FrictionLaw law = ContactCards.Friction(row, "fs_ij");
            foreach ((int first, int second) in Parts(row, "pid_i", "ptypei").SelectMany(first => Parts(row, "pid_j", "ptypej").Select(second => (first, second))))
            {
                pairs[(Math.Min(first, second), Math.Max(first, second))] = law;
            }
        }

        return new(ContactCards.Friction(card, "fs_d"), pairs);
    }
}
