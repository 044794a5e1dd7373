using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>The sliding interfaces, each of which is a pairing and some traits.</summary>
internal static class ContactKeywords
{
    private const int LagrangeSoft = 4;

    private static readonly (string Name, ContactPairing Pairing, Traits Traits)[] Types =
    [
        ("SLIDING_ONLY", ContactPairing.OneWay, Traits.NeverOpens | Traits.Lagrange),
        ("SLIDING_ONLY_PENALTY", ContactPairing.OneWay, Traits.NeverOpens),
        ("SURFACE_TO_SURFACE", ContactPairing.TwoWay, Traits.None),
        ("ONE_WAY_SURFACE_TO_SURFACE", ContactPairing.OneWay, Traits.None),
        ("NODES_TO_SURFACE", ContactPairing.NodesToSurface, Traits.None),
        ("SINGLE_SURFACE", ContactPairing.SingleSurface, Traits.Offsets),
        ("AUTOMATIC_SURFACE_TO_SURFACE", ContactPairing.TwoWay, Traits.Offsets),
        ("AUTOMATIC_ONE_WAY_SURFACE_TO_SURFACE", ContactPairing.OneWay, Traits.Offsets),
        ("AUTOMATIC_BEAMS_TO_SURFACE", ContactPairing.OneWay, Traits.Offsets),
        ("AUTOMATIC_NODES_TO_SURFACE", ContactPairing.NodesToSurface, Traits.Offsets),
        ("AUTOMATIC_SINGLE_SURFACE", ContactPairing.SingleSurface, Traits.Offsets),
        ("AUTOMATIC_GENERAL", ContactPairing.SingleSurface, Traits.Offsets),
        ("AUTOMATIC_GENERAL_INTERIOR", ContactPairing.SingleSurface, Traits.Offsets),
        ("FORMING_SURFACE_TO_SURFACE", ContactPairing.TwoWay, Traits.Offsets | Traits.Forming),
        ("FORMING_ONE_WAY_SURFACE_TO_SURFACE", ContactPairing.OneWay, Traits.Offsets | Traits.Forming),
        ("FORMING_NODES_TO_SURFACE", ContactPairing.NodesToSurface, Traits.Offsets | Traits.Forming),
        ("ERODING_SURFACE_TO_SURFACE", ContactPairing.TwoWay, Traits.Offsets | Traits.Eroding),
        ("ERODING_NODES_TO_SURFACE", ContactPairing.NodesToSurface, Traits.Offsets | Traits.Eroding),
        ("ERODING_SINGLE_SURFACE", ContactPairing.SingleSurface, Traits.Offsets | Traits.Eroding),
        ("CONSTRAINT_SURFACE_TO_SURFACE", ContactPairing.TwoWay, Traits.Offsets | Traits.Lagrange),
        ("CONSTRAINT_NODES_TO_SURFACE", ContactPairing.NodesToSurface, Traits.Offsets | Traits.Lagrange),
    ];

    [Flags]
    private enum Traits
    {
        None = 0,

        /// <summary>Shells have their thickness whatever SHLTHK says.</summary>
        Offsets = 1,
        Lagrange = 2,
        NeverOpens = 4,
        Eroding = 8,

        /// <summary>The second side is a tool, meshed on its working face.</summary>
        Forming = 16,
    }

    public static void Register(KeywordTable table)
    {
        foreach ((string name, ContactPairing pairing, Traits traits) in Types)
        {
            Keyword keyword = table.Add($"CONTACT_{name}", card => ReadSliding(card, pairing, traits)).Options("MORTAR SMOOTH").MandatoryContactCards();
            keyword = traits.HasFlag(Traits.Eroding) ? keyword.Card("~esym ~erosop ~iadj") : name.StartsWith("CONSTRAINT", StringComparison.Ordinal) ? keyword.Card("~kpf") : keyword;
            keyword.OptionalContactCards().Note(traits.HasFlag(Traits.Forming) ? "Without MST or _MORTAR, the second side has no thickness. A negative MST moves its mesh back by half of that." : "");
        }

        table.Add("CONTACT_FORCE_TRANSDUCER", ReadTransducer).Options("PENALTY CONSTRAINT").MandatoryContactCards().OptionalContactCards();
        table.Group("CONTACT_INTERIOR", Standing.Substituted, "only its material keeps a crushed solid from turning inside out", affectsSolution: true);
        table.Setting("CONTROL_CONTACT").Cards(
            "slsfac=0.1 ~rwpnal ~islchk shlthk ~penopt ~thkchg ~orien enmass",
            "!usrstr !usrfrc ~nsbcs ~interm ~xpene ssthk ~ecdt ~tiedprj",
            "sfric dfric edc@slowness vfc@stress !th !th_sf=1 ~pen_sf ~ptscl",
            "~ignore ~frceng ~skiprwg ~outseg ~spotstp ~spotdel ~spothin ~dir_tie",
            "~isym ~nserod ~rwgaps ~rwgdth ~rwksf ~icov ~swradf ~ithoff",
            "~shledg ~pstiff ~ithcnt ~tdcnof ~ftall - shltrw ~igactc",
            "~irevspt - ~cohtiem ~tieopt ~strobj ~befblk").Substitutes("shltrw", "a rigid wall stops a shell at its nodes");
    }

    private static void ReadTransducer(Card card) =>
        card.AddContact(new ForceTransducer(card.HeadingId, ContactCards.FirstSide(card), card.Real("msid") == 0 ? new() : ContactCards.SecondSide(card)));

    private static void ReadSliding(Card card, ContactPairing pairing, Traits traits)
    {
        Card control = card.Deck.Setting("CONTROL_CONTACT");
        bool single = pairing == ContactPairing.SingleSurface;
        int shellThickness = traits.HasFlag(Traits.Offsets) ? 2 : ContactCards.ShellThicknessOption(card);
        ContactSide Thinned(ContactSide side) => shellThickness == 1 && IsRigid(card, side) ? side with { ThicknessScale = 0 } : side;
        ContactSide first = Thinned(ContactCards.FirstSide(card)), second = single ? new() : Thinned(ContactCards.SecondSide(card));
        ContactCards.RequireFaces(card, single ? first : second, single ? "sstyp" : "mstyp");
        var contact = new SlidingContact(card.HeadingId, pairing, first, traits.HasFlag(Traits.Forming) ? Tool(card, first, second) : second)
        {
            Enforcement = traits.HasFlag(Traits.Lagrange) || card.Real("soft") == LagrangeSoft ? Enforcement.Lagrange : Enforcement.Penalty,
            OffsetsShells = shellThickness != 0,
            LimitsThickness = single && control.Real("ssthk") != 1,
            NeverOpens = traits.HasFlag(Traits.NeverOpens),
            KeepsFreeNodes = traits.HasFlag(Traits.Eroding) || control.Real("enmass") != 0,
        };
        if (card.Has("MORTAR") || card.Has("SMOOTH") || card.Real("soft") is not (0 or LagrangeSoft))
        {
            SourceLocation location = card.Has("MORTAR") || card.Has("SMOOTH") ? card.Block.Location : card.At("soft");
            card.Deck.Warning("own-contact", location, "SOFT=1, SOFT=2, _MORTAR and _SMOOTH contacts run on Crumple's own contact", "Nothing needs changing; docs/contact.md describes the method.");
        }

        card.AddContact(traits.HasFlag(Traits.NeverOpens | Traits.Lagrange) ? WithoutFriction(card, contact) : ContactCards.WithFriction(card, contact));
    }

    private static SlidingContact WithoutFriction(Card card, SlidingContact contact)
    {
        if (card.Real("fs") != 0)
        {
            card.Substituted("fs", "this type has no friction, unlike *CONTACT_SLIDING_ONLY_PENALTY");
        }

        return contact;
    }

    private static ContactSide Tool(Card card, ContactSide blank, ContactSide side)
    {
        if (card.Real("mst") < 0 && side.PartIds.Length == 0)
        {
            card.Unsupported("mst", "only a tool that is named by its parts can be moved back from its mesh");
        }

        foreach (int id in card.Real("mst") < 0 ? side.PartIds : [])
        {
            ToolOffset.MoveBack(card, blank, card.Deck.Registry(IdSpaces.Parts).Get(id, card.Location), -card.Real("mst") / 2);
        }

        return card.Real("mst") > 0 || (card.Has("MORTAR") && card.Real("mst") == 0) ? side : side with { Thickness = 0, ThicknessScale = 0 };
    }

    private static bool IsRigid(Card card, ContactSide side) => side.PartIds.Length > 0 && side.PartIds.All(id => card.Deck.Registry(IdSpaces.Parts).Get(id, card.Location).IsRigid);
}
