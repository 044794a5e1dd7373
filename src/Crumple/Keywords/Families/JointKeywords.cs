using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>Joints between rigid bodies, and their stiffness.</summary>
internal static class JointKeywords
{
    public static void Register(KeywordTable table)
    {
        foreach (JointKind kind in Enum.GetValues<JointKind>().Where(kind => kind != JointKind.Distance))
        {
            Keyword keyword = table.Add($"CONSTRAINED_JOINT_{kind.ToString().ToUpperInvariant()}", card => ReadJoint(card, kind)).Headed().Card("n[1-6] ~rps ~damp");
            (kind == JointKind.Screw ? keyword.Card("parm@length !lcid ~type ~r1") : keyword).Card("~raid ~lst", "LOCAL")
                .Card("cid tfail@time coupl", "FAILURE").Card("nxx@force nyy@force nzz@force mxx@moment myy@moment mzz@moment", "FAILURE");
        }

        const string Bodies = "~jsid pida pidb cida cidb ~jid ~rps";
        table.Add("CONSTRAINED_JOINT_STIFFNESS_GENERALIZED", card => card.Add(Stiffness(card, ["ph", "t", "ps"], "fm", "a", Math.PI / 180)))
            .Cards(Bodies, "lcidph lcidt lcidps dlcidph dlcidt dlcidps", "esph fmph est fmt esps fmps", "nsaph psaph nsat psat nsaps psaps");
        table.Add("CONSTRAINED_JOINT_STIFFNESS_TRANSLATIONAL", ReadSlides)
            .Cards(Bodies, "lcidx lcidy lcidz dlcidx dlcidy dlcidz", "esx ffx esy ffy esz ffz", "nsdx psdx nsdy psdy nsdz psdz !fs !fd");
    }

    private static void ReadJoint(Card card, JointKind kind)
    {
        Vector3d axis = kind is JointKind.Spherical or JointKind.Locking ? default : Direction(card, "n1", "n3");
        Joint joint = new(kind, card.Node("n1"), card.Node("n2"), axis)
        {
            SecondAxis = kind == JointKind.Universal ? Direction(card, "n2", "n4") : default,
            Lead = kind == JointKind.Screw ? card.Real("parm") : 0,
            Failure = card.Has("FAILURE") ? new(card.Death("tfail"), Axes(card, "cid"), card.Triple("nxx"), card.Triple("mxx"), card.Real("coupl") > 0) : null,
        };
        double apart = (card.NodePosition("n2") - card.NodePosition("n1")).Length;
        if (kind is JointKind.Spherical or JointKind.Revolute or JointKind.Universal && apart > 1e-4 * (axis == default ? card.NodePosition("n1") : card.NodePosition("n3") - card.NodePosition("n1")).Length)
        {
            card.Warning("n2", "joint-nodes-apart", $"nodes {joint.FirstNodeId} and {joint.SecondNodeId} of a joint are not at the same place, so the joint is put at the first", "Move them together.");
        }

        card.Add(joint);
    }

    private static Vector3d Direction(Card card, string from, string to) => (card.NodePosition(to) - card.NodePosition(from)).Normalized() is var direction && direction != default ? direction
        : throw card.Abandon(to, "bad-direction", $"{card.Label(from)} and {card.Label(to)} of *{card.Name} are at the same place", "Give two nodes of one body that lie on the joint's axis.");

    private static void ReadSlides(Card card) => card.Add(Stiffness(card, ["x", "y", "z"], "ff", "d", 1) with
    {
        Origins = (card.Optional(IdSpaces.Coordinates, "cida")?.Origin ?? default, card.Optional(IdSpaces.Coordinates, SecondSystem(card))?.Origin ?? default),
    });

    private static string SecondSystem(Card card) => card.Real("cidb") == 0 ? "cida" : "cidb";

    /// <summary>The two kinds name their fields alike, but for the suffix of each axis and the letters for friction and for stops.</summary>
    private static JointStiffness Stiffness(Card card, string[] suffixes, string friction, string stop, double stopUnit) => new(
        card.RigidPartId("pida"), card.RigidPartId("pidb"), Axes(card, "cida"), Axes(card, SecondSystem(card)), Array.ConvertAll(suffixes, axis => new JointResistance
        {
            Spring = card.Curve($"lcid{axis}"),
            Damper = card.Curve($"dlcid{axis}"),
            Stiffness = card.NotNegative($"es{axis}", "a stiffness"),
            Friction = card.Real(friction + axis) < 0 ? card.RequiredCurve(friction + axis) : Curve.Constant(card.Real(friction + axis)),
            LowerStop = -stopUnit * Stop(card.Real($"ns{stop}{axis}")),
            UpperStop = stopUnit * Stop(card.Real($"ps{stop}{axis}")),
        }));

    private static double Stop(double value) => value == 0 ? double.PositiveInfinity : Math.Abs(value);

    /// <summary>They turn with a body, so it makes no difference whether the system follows its nodes.</summary>
    private static Matrix3d Axes(Card card, string field) => card.Optional(IdSpaces.Coordinates, field)?.Axes ?? Matrix3d.Identity;
}
