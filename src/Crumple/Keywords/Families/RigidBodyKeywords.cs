using Crumple.Modeling;

namespace Crumple.Keywords.Families;

internal static class RigidBodyKeywords
{
    private const string FlagNote = "IFLAG is refused for a body with _INERTIA, and is without effect on any other.";

    public static void Register(KeywordTable table)
    {
        table.Add("CONSTRAINED_NODAL_RIGID_BODY", NoteNodalBody).In(Phase.Definitions).Titled()
            .Card("pid cid nsid ~pnode ~iprt !drflag !rrflag")
            .Card("cmo con1 con2 !spcnid !xspc !yspc !zspc", "SPC")
            .InertiaCards();
        table.Add("CONSTRAINED_EXTRA_NODES_NODE", card => card.Add(new ExtraNodes(Receiver(card, "pid"), [card.Node("nid")]))).Dimensionless().Card("pid nid iflag").Note(FlagNote);
        table.Add("CONSTRAINED_EXTRA_NODES_SET", card => card.Add(new ExtraNodes(Receiver(card, "pid"), card.NodeSet("nsid")))).Dimensionless().Card("pid nsid iflag").Note(FlagNote);
        table.Add("CONSTRAINED_RIGID_BODIES", ReadMerge).Options("SET").Dimensionless().Card("pidl pidc iflag").Note(FlagNote);
        table.Add("CONSTRAINED_RIGID_BODY_STOPPERS", ReadStopper).Cards("pid lcmax lcmin !psidmx !psidmn lcvmnx dir vid", "tb td - ~stiff").Note("Stops of rotation, DIR 5 to 8, are refused.");
        table.Add("DEFORMABLE_TO_RIGID", ReadSwitch).In(Phase.Amendments).Dimensionless().Card("pid lrb ptype@text");
    }

    private static void NoteNodalBody(Card card)
    {
        string field = card.Real("pid") == 0 ? "nsid" : "pid";
        card.Deck.Registry(IdSpaces.NodalRigidBodies).Define(card.NewId(field, IdKind.Part), card, card.At(field), _ => ReadNodalBody(card, field));
    }

    private static NodalRigidBody ReadNodalBody(Card card, string idField)
    {
        int id = card.Id(idField, IdKind.Part);
        if (card.Deck.Registry(IdSpaces.Parts).Contains(id))
        {
            // Older preprocessors number these bodies apart from parts.
            id = card.Deck.IdOfLabel($"nodal rigid body {id}");
        }

        (Freedoms held, Matrix3d axes) = RigidBodyCards.ReadConstraints(card);
        RigidBodyCards.ReadInertia(card, id);
        string setField = card.Real("nsid") == 0 ? "pid" : "nsid";
        int[] nodeIds = card.NodeSet(setField);
        return nodeIds.Length > 0 ? new(id, nodeIds) { Fixed = held, Axes = axes }
            : throw card.Abandon(setField, "empty-set", $"nodal rigid body {id} has no nodes", "Put nodes in its set, or remove it.");
    }

    /// <summary>The body that takes on more nodes.</summary>
    private static int Receiver(Card card, string field)
    {
        int id = card.RigidPartId(field);
        if (card.Real("iflag") != 0 && card.Deck.Definitions.OfType<RigidInertia>().Any(inertia => inertia.PartId == id))
        {
            card.Unsupported("iflag", "stated mass properties must already count what is added to the body");
        }

        return id;
    }

    private static void ReadMerge(Card card)
    {
        int lead = Receiver(card, "pidl");
        foreach (int id in (card.Has("SET") ? card.PartSet("pidc") : [card.RigidPartId("pidc")]).Where(id => id != lead))
        {
            card.Add(!card.Has("SET") || card.Deck.Registry(IdSpaces.Parts).Get(id, card.At("pidc")).IsRigid ? new MergedRigidBodies(lead, id)
                : throw card.Abandon("pidc", "part-not-rigid", $"part {id} of the set is deformable", "Give the part *MAT_RIGID, or take it out of the set."));
        }
    }

    private static void ReadStopper(Card card)
    {
        int axis = card.Choice("dir", 1, 2, 3, 4, 5, 6, 7, 8) - 1;
        if (axis > 3)
        {
            card.Unsupported("dir", "only translations are stopped");
            return;
        }

        StopperBound? Bound(string field) => card.Curve(field) is { } curve ? new(curve, IsDisplacement: card.Real(field) < 0) : null;
        Vector3d direction = axis == 3 ? card.Vector("vid").Direction.Normalized() : Vector3d.Axis(axis);
        card.Add(new Stopper(card.RigidPartId("pid"), direction, Bound("lcmin"), Bound("lcmax"), card.Curve("lcvmnx")) { Birth = card.Real("tb"), Death = card.Death("td") });
    }

    private static void ReadSwitch(Card card)
    {
        int lead = card.Real("lrb") == 0 ? 0 : card.Existing(IdSpaces.Parts, "lrb");
        int[] partIds = card.Word("ptype") == "PSET" ? card.PartSet("pid") : [card.Existing(IdSpaces.Parts, "pid")];
        foreach (int id in lead == 0 ? partIds : partIds.Append(lead))
        {
            card.Deck.Registry(IdSpaces.Parts).Amend(id, part => part with { IsRigid = true });
            if (lead != 0 && lead != id)
            {
                card.Add(new MergedRigidBodies(lead, id));
            }
        }
    }
}
