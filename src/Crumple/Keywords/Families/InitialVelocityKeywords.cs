using Crumple.Modeling;

namespace Crumple.Keywords.Families;

internal static class InitialVelocityKeywords
{
    private const string Velocities = "vx@velocity vy@velocity vz@velocity vxr@rate vyr@rate vzr@rate";

    /// <summary>As NX, it says that NY and NZ are the nodes of the axis.</summary>
    private const double AxisByNodes = -999;

    public static void Register(KeywordTable table)
    {
        table.Add("INITIAL_VELOCITY", ReadSet).In(Phase.Last)
            .Cards("nsid nsidex boxid irigid icid", Velocities)
            .Card("vxe@velocity vye@velocity vze@velocity vxre@rate vyre@rate vzre@rate", card => card.Real("nsidex") > 0);
        table.Add("INITIAL_VELOCITY_NODE", ReadNodes).In(Phase.Last).Rows($"nid {Velocities} icid");
        table.Add("INITIAL_VELOCITY_RIGID_BODY", ReadBody).In(Phase.Last).Card($"pid {Velocities} icid");
        table.Add("INITIAL_VELOCITY_GENERATION", ReadGeneration).In(Phase.Last)
            .Cards("id styp=1 omega@rate vx@velocity vy@velocity vz@velocity ivatn icid", "xc@length yc@length zc@length nx ny nz ~phase irigid");
    }

    private static Vector3d SpinOf(Card card, string first) => card.Real("icid") == 0 ? card.Spin(first) : card.DirectionIn(first, "icid");

    private static void ReadSet(Card card)
    {
        int[] nodeIds = card.SelectedNodes("nsid", "nsidex", "boxid");
        card.Add(new InitialVelocity(nodeIds, card.DirectionIn("vx", "icid")) { NodalSpin = SpinOf(card, "vxr") });
        if (card.Real("nsidex") > 0)
        {
            card.Add(new InitialVelocity(card.NodeSet("nsidex"), card.DirectionIn("vxe", "icid")) { NodalSpin = SpinOf(card, "vxre") });
        }

        if (card.Real("irigid") != 0)
        {
            OverwriteStatedVelocities(card);
        }
    }

    /// <summary>Of bodies with _INERTIA: those of a part set, or all for -1, whose centres are in the box; or all for -2.</summary>
    private static void OverwriteStatedVelocities(Card card)
    {
        int[]? partIds = card.Real("irigid") > 0 ? card.PartSet("irigid") : null;
        Box? box = card.Real("irigid") == -2 ? null : card.Box("boxid");
        int[] bodyIds = [.. card.Deck.Definitions.OfType<RigidInertia>().Where(body => (partIds?.Contains(body.PartId) ?? true) && (box?.Contains(body.Centre) ?? true)).Select(body => body.PartId)];
        foreach (int id in bodyIds.Where(id => ReplaceRigidVelocities(card.Deck, [id]) > 0))
        {
            card.Add(new RigidInitialVelocity(id, card.DirectionIn("vx", "icid"), SpinOf(card, "vxr")) { IsReplaceable = true });
        }
    }

    /// <summary>Neighbouring lines with the same velocity make one definition, since preprocessors write a line for every node.</summary>
    private static void ReadNodes(Card card)
    {
        (Vector3d Velocity, Vector3d Spin) MotionOf(Card row) => (row.DirectionIn("vx", "icid"), SpinOf(row, "vxr"));
        for (int first = 0, next = 0, faults = 0; first < card.Rows.Count && faults < Limits.FaultsInKeyword; first = next)
        {
            (Vector3d velocity, Vector3d spin) = MotionOf(card.Rows[first]);
            List<int> nodeIds = [];
            do
            {
                faults += Deck.Attempt(() => nodeIds.Add(card.Rows[next++].Node("nid"))) ? 0 : 1;
            }
            while (next < card.Rows.Count && faults < Limits.FaultsInKeyword && MotionOf(card.Rows[next]) == (velocity, spin));

            card.Rows[first].Add(new InitialVelocity([.. nodeIds], velocity) { NodalSpin = spin });
        }
    }

    private static void ReadBody(Card card)
    {
        int body = card.RigidPartId("pid");
        ReplaceRigidVelocities(card.Deck, [body]);
        card.Add(new RigidInitialVelocity(body, card.DirectionIn("vx", "icid"), SpinOf(card, "vxr")));
    }

    private static void ReadGeneration(Card card)
    {
        int[] nodeIds = GeneratedNodes(card);
        bool byNodes = card.Real("nx") == AxisByNodes;
        Vector3d centre = byNodes ? card.NodePosition("ny") : card.Point("xc"), axis = byNodes ? card.NodePosition("nz") - centre : SpinOf(card, "nx");
        if (card.Real("omega") != 0 && axis == Vector3d.Zero)
        {
            card.Error("omega", "bad-axes", "OMEGA is given without an axis", "Give NX, NY and NZ on the second card.");
        }

        Vector3d spin = card.Real("omega") * axis.Normalized();
        card.Add(new InitialVelocity(nodeIds, card.DirectionIn("vx", "icid")) { Spin = spin, Centre = centre, NodalSpin = spin });
        if (card.Real("irigid") != 0)
        {
            ReplaceRigidVelocities(card.Deck, BodiesAmong(card.Deck, nodeIds));
        }
    }

    private static int[] GeneratedNodes(Card card)
    {
        Deck deck = card.Deck;
        if (card.Real("id") == 0 || card.Choice("styp", 1, 2, 3) == 3)
        {
            return card.NodeSetOrAll("id");
        }

        int[] partIds = card.Real("styp") == 1 ? card.PartSet("id") : [deck.Registry(IdSpaces.Parts).Contains(card.Id("id", IdKind.Part)) ? card.Part("id").Id : card.RigidPartId("id")];
        if (card.Real("ivatn") == 0)
        {
            return NodesOfBodies(deck, partIds);
        }

        partIds = [.. partIds.Union(deck.Definitions.OfType<MergedRigidBodies>().Where(merge => partIds.Contains(merge.LeadPartId)).Select(merge => merge.PartId))];
        return [.. NodesOfBodies(deck, partIds).Union(deck.Definitions.OfType<ExtraNodes>().Where(extra => partIds.Contains(extra.PartId)).SelectMany(extra => extra.NodeIds))];
    }

    private static int[] NodesOfBodies(Deck deck, int[] ids) =>
        [.. deck.Mesh.NodesOfParts(ids).Union(deck.Registry(IdSpaces.NodalRigidBodies).Values.Where(body => ids.Contains(body.PartId)).SelectMany(body => body.NodeIds))];

    /// <summary>The bodies with a stated velocity that have any of some nodes.</summary>
    private static int[] BodiesAmong(Deck deck, int[] nodeIds)
    {
        HashSet<int> nodes = [.. nodeIds];
        return [.. deck.Definitions.OfType<RigidInitialVelocity>().Select(velocity => velocity.PartId).Where(id => nodes.Overlaps(NodesOfBodies(deck, [id])))];
    }

    private static int ReplaceRigidVelocities(Deck deck, int[] bodyIds) =>
        deck.Definitions.RemoveAll(definition => definition is RigidInitialVelocity { IsReplaceable: true } velocity && bodyIds.Contains(velocity.PartId));
}
