namespace Crumple.Keywords.Families;

internal static class TransformationKeywords
{
    public static void Register(KeywordTable table) =>
        table.Define("DEFINE_TRANSFORMATION", IdSpaces.Transformations, "tranid", Read).Dimensionless().Card("tranid").Rows("option@text a[1-7]")
            .Note("The options are TRANSL, TRANSL2ND, SCALE, ROTATE, ROTATE3NA, MIRROR, POINT, POS6P and POS6N. Nodes must come before the file that they move.");

    private static Transformation Read(Card card)
    {
        Dictionary<double, Vector3d> points = [];
        Transformation whole = Transformation.Identity;
        foreach (Card row in card.Rows)
        {
            if (row.Word("option") == "POINT")
            {
                points[row.Real("a1")] = Lengths(row, "a2");
                continue;
            }

            whole = whole.Then(Step(row, points));
        }

        return whole;
    }

    private static Transformation Step(Card row, Dictionary<double, Vector3d> points)
    {
        Vector3d Point(int slot) => points.TryGetValue(row.Real(slot), out Vector3d point) ? point : throw row.Missing(slot, "point", row.Integer(slot), "a POINT line above");
        Vector3d Node(int slot) => row.Deck.Mesh.PositionSoFar(row.Id(slot, IdKind.Node)) ?? throw row.Missing(slot, "node", row.Integer(slot), "*NODE, before the file that it moves");
        double Scale(int slot) => row.Real(slot) == 0 ? 1 : row.Real(slot);

        return row.Word("option") switch
        {
            "TRANSL" => new(Matrix3d.Identity, Lengths(row, "a1")),
            "TRANSL2ND" => new(Matrix3d.Identity, row.Real("a3") == 0 ? Node(2) - Node(1) : Lengths(row, "a3").X * (Node(2) - Node(1)).Normalized()),
            "SCALE" => new(new(Scale(1) * Vector3d.Axis(0), Scale(2) * Vector3d.Axis(1), Scale(3) * Vector3d.Axis(2)), default),
            "ROTATE" when row.Triple("a4") == Vector3d.Zero && row.Real("a7") == 0 && points.ContainsKey(row.Real("a1")) => Rotation(row, Point(1), Point(2) - Point(1), row.Real("a3")),
            "ROTATE" => Rotation(row, Lengths(row, "a4"), row.Triple("a1"), row.Real("a7")),
            "ROTATE3NA" => Rotation(row, Node(3), Node(2) - Node(1), row.Real("a4")),
            "MIRROR" => Mirror(Lengths(row, "a1"), Unit(row, Lengths(row, "a4") - Lengths(row, "a1"))),
            "POS6P" => Placement(row, Point),
            "POS6N" => Placement(row, Node),
            _ => throw row.Abandon("option", "unsupported-field", $"'{row.Written("option")}' is not a transformation that Crumple reads", "Use TRANSL, SCALE, ROTATE, MIRROR or another from docs/keywords.md."),
        };
    }

    private static Vector3d Lengths(Card row, string first) => row.Block.Scope.Factor(Dimension.Named("length")) * row.Triple(first);

    private static Vector3d Unit(Card row, Vector3d direction) =>
        direction.Length > 0 ? direction.Normalized() : throw row.Abandon("a1", "bad-axes", $"the direction of {row.Word("option")} has no length", "Give a direction that is not zero.");

    private static Transformation Rotation(Card row, Vector3d centre, Vector3d axis, double degrees) =>
        degrees == 0 ? Transformation.Identity : Transformation.About(centre, Matrix3d.Rotation(double.DegreesToRadians(degrees) * Unit(row, axis)));

    private static Transformation Mirror(Vector3d point, Vector3d normal) => Transformation.About(point, Matrix3d.Identity - 2 * Matrix3d.Outer(normal, normal));

    /// <summary>Takes the frame of three points to that of three others.</summary>
    private static Transformation Placement(Card row, Func<int, Vector3d> point)
    {
        Matrix3d Frame(int slot) => GeometryKeywords.Axes(row, slot, point(slot + 1) - point(slot), point(slot + 2) - point(slot));
        Matrix3d turn = Frame(4).Transposed * Frame(1);
        return new(turn, point(4) - turn * point(1));
    }
}
