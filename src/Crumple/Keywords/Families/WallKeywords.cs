using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>*RIGIDWALL_PLANAR and *RIGIDWALL_GEOMETRIC.</summary>
internal static class WallKeywords
{
    private const string Normal = "xt@length yt@length zt@length xh@length yh@length zh@length fric";
    private const string Edges = "xhev@length yhev@length zhev@length lenl@length lenm@length";

    public static void Register(KeywordTable table)
    {
        table.Add("RIGIDWALL_PLANAR", ReadPlanar).Headed().Options("DISPLAY")
            .Cards("nsid nsidex boxid offset@length birth@time death@time ~rwksf=1", $"{Normal} wvel@velocity")
            .Card(Edges, "FINITE").Card("mass@mass v0@velocity", "MOVING").Card("~soft ssid ~n[1-4]", "FORCES")
            .Substitutes("ssid", "only the force on the whole wall is written");
        Geometric(table, "FLAT", WallForm.Flat, keyword => keyword.Card(Edges));
        Geometric(table, "PRISM", WallForm.Prism, keyword => keyword.Card($"{Edges} lenp@length"));
        Geometric(table, "SPHERE", WallForm.Sphere, keyword => keyword.Options("INTERIOR").Card("radius@length"));
        Geometric(table, "CYLINDER", WallForm.Cylinder, keyword => keyword.Options("INTERIOR").Card("radius@length lencyl@length nsegs")
            .Rows("~vl ~height", card => card.Integer("nsegs")).Substitutes("nsegs", "only the force on the whole wall is written"));
        table.Group("RIGIDWALL_PLANAR_ORTHO", Standing.Refused, "a wall's friction is the same in every direction");
        table.Group("RIGIDWALL_FORCE_TRANSDUCER", Standing.Substituted, "only the force on the whole wall is written");
    }

    /// <summary>Axes from a card's tail, head and, if it has them, the head of its first edge.</summary>
    public static Matrix3d Axes(Card card, string tail, string head, bool hasEdges)
    {
        Vector3d normal = (card.Point(head) - card.Point(tail)).Normalized();
        if (normal == default)
        {
            throw card.Abandon(head, "bad-direction", $"the head and the tail of the normal of *{card.Name} are the same point", "Put the head on the side that the normal is to point to.");
        }

        Vector3d edge = hasEdges ? card.Point("xhev") - card.Point(tail) : normal.Perpendicular();
        if (edge.Across(normal).Length <= 1e-9 * edge.Length)
        {
            throw card.Abandon("xhev", "bad-direction", $"the edge of *{card.Name} has no length in its plane", "Give a point on the edge that starts at the tail of the normal.");
        }

        edge = edge.Across(normal).Normalized();
        return new(edge, Vector3d.Cross(normal, edge), normal);
    }

    private static void Geometric(KeywordTable table, string name, WallForm form, Func<Keyword, Keyword> shape) =>
        shape(table.Add($"RIGIDWALL_GEOMETRIC_{name}", card => card.Add(ReadGeometric(card, form))).Headed().Cards("nsid nsidex boxid birth@time death@time", Normal))
            .Card("lcid opt vx vy vz", "MOTION").Card("~pid ~ro ~e ~pr", "DISPLAY");

    private static void ReadPlanar(Card card)
    {
        RigidWall wall = Read(card, WallForm.Flat);
        double offset = card.Real("offset"), speed = card.Real("v0"), mass = card.NotNegative("mass", "a wall's mass");
        WallGrip grip = card.Real("fric") switch { 2 => WallGrip.WeldedSliding, 3 => WallGrip.Welded, _ => wall.Grip };
        card.Add(wall with
        {
            NodeIds = offset == 0 ? wall.NodeIds : Array.FindAll(wall.NodeIds, id => Math.Abs(Vector3d.Dot(card.Deck.Mesh.Current.PositionOf(id) - wall.Origin, wall.Axes.Z)) <= Math.Abs(offset)),
            Grip = grip,
            Friction = grip == WallGrip.Coulomb ? wall.Friction : 0,
            WeldingSpeed = card.Real("wvel"),
            Mass = mass,
            Speed = speed,
            Motion = mass == 0 && speed != 0 ? new(MotionShape.Along, wall.Axes.Z, MotionQuantity.Velocity, Curve.Constant(1), speed) : null,
        });
    }

    private static RigidWall ReadGeometric(Card card, WallForm form)
    {
        RigidWall wall = Read(card, form) with { Radius = form is WallForm.Cylinder or WallForm.Sphere ? card.Positive("radius", "a wall's radius") : 0, Encloses = card.Has("INTERIOR") };
        if (!card.Has("MOTION"))
        {
            return wall;
        }

        if (card.Block.Scope.ConvertsUnits)
        {
            card.Error("lcid", "unconverted-units", "the curve of a wall's motion cannot be converted by the unit factors of *INCLUDE_TRANSFORM", "Move the wall to a file that is in the model's own units.");
        }

        Vector3d direction = card.Direction("vx").Normalized();
        MotionQuantity quantity = card.Choice("opt", 0, 1) == 0 ? MotionQuantity.Velocity : MotionQuantity.Displacement;
        return direction != default ? wall with { Motion = new(MotionShape.Along, direction, quantity, card.RequiredCurve("lcid"), 1) { Birth = wall.Birth } }
            : throw card.Abandon("vx", "bad-direction", $"the motion of *{card.Name} has no direction", "Give its direction cosines in VX, VY and VZ.");
    }

    private static RigidWall Read(Card card, WallForm form)
    {
        Vector3d size = new(Length(card, "lenl"), Length(card, "lenm"), Length(card, "lenp") + Length(card, "lencyl"));
        Matrix3d axes = form == WallForm.Sphere ? Matrix3d.Identity : Axes(card, "xt", "xh", hasEdges: size.X > 0 || size.Y > 0);
        double friction = card.NotNegative("fric", "friction");
        return new(Numbering.Next<RigidWall>(card, "rigid wall", wall => wall.Id), form, card.SelectedNodes("nsid", "nsidex", "boxid"), card.Point("xt"), axes)
        {
            Size = size,
            Grip = friction == 1 ? WallGrip.NoSliding : WallGrip.Coulomb,
            Friction = friction,
            Birth = card.Real("birth"),
            Death = card.Death("death"),
        };
    }

    private static double Length(Card card, string field) => card.Form.Contains(field) ? card.NotNegative(field, "a wall's length") : 0;
}
