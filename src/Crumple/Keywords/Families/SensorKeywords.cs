using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>Sensors and switches, which act only through *TERMINATION_SENSOR.</summary>
internal static class SensorKeywords
{
    public static readonly IdSpace<Switch> Switches = new("switch", IdKind.Other, "*SENSOR_SWITCH");
    private static readonly IdSpace<Sensor> Sensors = new("sensor", IdKind.Other, "a *SENSOR_DEFINE_ keyword");

    public static void Register(KeywordTable table)
    {
        table.Define("SENSOR_DEFINE_NODE", Sensors, "sensid", ReadNodes).Options("SET").Card("sensid node1 node2 vid@text crd ctype@text setopt@text")
            .Note("CTYPE is ACC, VEL or COORD.");
        table.Define("SENSOR_DEFINE_FORCE", Sensors, "sensid", ReadForce).Card("sensid ftype@text typeid vid@text crd ~cpmpid").Note("FTYPE is RWALL, CONTACT or X-SECTION.");
        table.Define("SENSOR_DEFINE_CALC-MATH", Sensors, "sensid", ReadCombination).Card("sensid calc@text sens[1-6]");
        table.Define("SENSOR_SWITCH", Switches, "switid", ReadSwitch).Card("switid type@text sensid logic@text value !filtrid timwin tdelay");
    }

    private static TValue Word<TValue>(Card card, string field, params (string Word, TValue Value)[] known)
    {
        int index = Array.FindIndex(known, entry => entry.Word == card.Word(field));
        if (index < 0)
        {
            card.Deck.Report(card.Deck.Indispensable("unsupported-field", card.At(field), $"{card.Label(field)} = {card.Written(field)} on *{card.Name} is not supported",
                $"Use one of {string.Join(", ", known.Select(entry => entry.Word).Where(word => word != ""))}"));
            throw new AbandonedCardException();
        }

        return known[index].Value;
    }

    private static Sensor ReadNodes(Card card)
    {
        bool set = card.Has("SET");
        NodeQuantity quantity = Word(card, "ctype", ("", NodeQuantity.Acceleration), ("ACC", NodeQuantity.Acceleration), ("VEL", NodeQuantity.Velocity), ("COORD", NodeQuantity.Position));
        Reduction reduction = !set ? Reduction.Sum : Word(
            card, "setopt", ("", card.Real("node1") < 0 ? Reduction.Any : Reduction.All), ("AVG", Reduction.Mean), ("MAX", Reduction.Greatest), ("MIN", Reduction.Least), ("SUM", Reduction.Sum));
        int[] nodeIds = set ? card.NodeSet("node1") : [card.Node("node1")];
        int[] references = card.Real("node2") == 0 ? []
            : set && card.Deck.Registry(IdSpaces.NodeSets).Contains(card.Id("node2", IdKind.Set)) ? card.NodeSet("node2") : [card.Node("node2")];
        return nodeIds.Length > 0 && (references.Length <= 1 || references.Length == nodeIds.Length) ? Aimed(card, new NodeSensor(quantity, nodeIds, references, reduction), card.Word("vid"))
            : throw card.Abandon("node1", "bad-value", $"the sets of *{card.Name} are empty or of different lengths", "Give some nodes, and either one node to measure from or one for each.");
    }

    private static Sensor ReadForce(Card card)
    {
        ForceSource source = Word(card, "ftype", ("RWALL", ForceSource.Wall), ("CONTACT", ForceSource.Contact), ("X-SECTION", ForceSource.CrossSection));
        bool moment = source == ForceSource.CrossSection && card.Word("vid") is "XMOMENT" or "YMOMENT" or "ZMOMENT" or "MMOMENT";
        return Aimed(card, new ForceSensor(source, card.Id("typeid", IdKind.Other), moment), moment ? card.Word("vid")[..1] : card.Word("vid"));
    }

    /// <summary>The direction is an axis by its letter, a vector by its id, or none for the length.</summary>
    private static VectorSensor Aimed(Card card, VectorSensor sensor, string direction) => sensor with
    {
        FollowedNodeIds = card.Optional(IdSpaces.Coordinates, "crd")?.FollowedNodeIds ?? [],
        Direction = direction is "X" or "Y" or "Z" ? (card.Optional(IdSpaces.Coordinates, "crd")?.Axes ?? Matrix3d.Identity)[direction[0] - 'X']
            : !int.TryParse(direction, out int id) ? Word(card, "vid", ("", Vector3d.Zero), ("M", Vector3d.Zero), ("MMOMENT", Vector3d.Zero))
            : id == 0 ? default : Vector(card, id + (int)card.Block.Scope.Offset(IdKind.Define)),
    };

    private static Vector3d Vector(Card card, int id) =>
        card.Deck.Registry(IdSpaces.Vectors).Contains(id) ? card.Deck.Registry(IdSpaces.Vectors).Get(id, card.At("vid")).Direction : throw card.Missing("vid", "vector", id, "*DEFINE_VECTOR");

    private static Sensor ReadCombination(Card card)
    {
        Reduction reduction = Word(card, "calc", ("SUM", Reduction.Sum), ("MIN", Reduction.Least), ("MAX", Reduction.Greatest), ("MINMAG", Reduction.LeastSize),
            ("MAXMAG", Reduction.GreatestSize), ("SUMABS", Reduction.SumOfSizes), ("ABSSUM", Reduction.SizeOfSum), ("MULTIPLY", Reduction.Product),
            ("SQRE", Reduction.SumOfSquares), ("SQRTSQRE", Reduction.RootOfSquares), ("SQRT", Reduction.RootOfSum));
        int first = card.Slot("sens1");
        return new CombinedSensor(reduction, [.. Enumerable.Range(first, 6).Where(slot => slot == first || card.Real(slot) != 0).Select(slot => (card.Find(Sensors, slot), Math.Sign(card.Real(slot))))]);
    }

    private static Switch ReadSwitch(Card card)
    {
        Sensor sensor = Word(card, "type", ("", false), ("SENSOR", false), ("TIME", true)) ? new TimeSensor() : card.Find(Sensors, "sensid");
        return new(sensor, Word(card, "logic", ("GT", true), ("LT", false)), card.Real("value")) { Window = card.NotNegative("timwin", "a time"), Delay = card.NotNegative("tdelay", "a time") };
    }
}
