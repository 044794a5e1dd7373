using Crumple.Modeling;

namespace Crumple.Keywords;

/// <summary>Gathers nodes and elements, puts them in order of id and finds those that are defined twice.</summary>
internal sealed class MeshBuilder(Deck deck)
{
    private readonly List<MeshElement>[] elements = [[], [], [], []];
    private readonly int[]?[] elementIds = new int[]?[4];
    private List<MeshNode> nodes = [];
    private int[]? nodeIds;
    private readonly Dictionary<int, List<int>>?[] placesByPart = new Dictionary<int, List<int>>?[4];

    /// <summary>The nodes once their phase is over, and the elements once theirs is.</summary>
    public Mesh Current { get; private set; } = new();

    public Dictionary<int, double> ShellThickness { get; } = [];

    /// <summary>From a shell's nodes to its reference surface, along its normal.</summary>
    public Dictionary<int, double> ShellOffset { get; } = [];

    /// <summary>Nodes that may be merged with others at the same place.</summary>
    public HashSet<int> Mergeable { get; } = [];

    /// <summary>The node that has replaced each merged one.</summary>
    public Dictionary<int, int> Survivors { get; } = [];

    /// <summary>In rising order.</summary>
    public int[] NodeIds => nodeIds ??= Array.ConvertAll(Current.Nodes, node => node.Id);

    public static string Noun(ElementKind kind) => kind == ElementKind.Discrete ? "discrete element" : kind.ToString().ToLowerInvariant();

    /// <summary>In rising order.</summary>
    public int[] ElementIds(ElementKind kind) => elementIds[(int)kind] ??= Array.ConvertAll(Current.Elements(kind), element => element.Id);

    public int Survivor(int nodeId) => Survivors.Count == 0 ? nodeId : Survivors.GetValueOrDefault(nodeId, nodeId);

    public void Add(MeshNode node) => nodes.Add(node);

    public void Add(ElementKind kind, in MeshElement element) => elements[(int)kind].Add(element);

    /// <summary>Where a node is, also while nodes are still being read; null if it has not been.</summary>
    public Vector3d? PositionSoFar(int nodeId) =>
        Current.FindNode(nodeId) >= 0 ? Current.PositionOf(nodeId) : nodes.FindIndex(node => node.Id == nodeId) is >= 0 and int index ? nodes[index].Position : null;

    public void FinishNodes()
    {
        // Files that share a boundary often each define its nodes, which does no harm where they agree.
        SetNodes(InOrder(nodes, node => node.Id, (first, second) =>
        {
            if (first.Position != second.Position)
            {
                deck.ReportDuplicate("node", first.Id, second.Location, first.Location);
            }
            else
            {
                deck.Warning("repeated-node", second.Location, "a node is defined again at the same place, and counts once", "Remove the second definition.");
            }
        }));
        nodes = [];
    }

    public void SetNodes(MeshNode[] sorted) => (Current, nodeIds) = (Current with { Nodes = sorted }, null);

    public void FinishElements()
    {
        MeshElement[] Finish(ElementKind kind)
        {
            MeshElement[] sorted = InOrder(elements[(int)kind], element => element.Id, (first, second) => deck.ReportDuplicate(Noun(kind), first.Id, second.Location, first.Location));
            elements[(int)kind] = [];
            return sorted;
        }

        Array.Clear(placesByPart);
        Array.Clear(elementIds);
        Current = Current with
        {
            Solids = Finish(ElementKind.Solid),
            Shells = Finish(ElementKind.Shell),
            Beams = Finish(ElementKind.Beam),
            Discretes = Finish(ElementKind.Discrete),
            ShellThickness = ShellThickness,
        };
    }

    public IEnumerable<MeshElement> ElementsOf(ElementKind kind, IEnumerable<int> partIds)
    {
        MeshElement[] all = Current.Elements(kind);
        Dictionary<int, List<int>> places = placesByPart[(int)kind] ??= Enumerable.Range(0, all.Length).GroupBy(place => all[place].PartId).ToDictionary(part => part.Key, part => part.ToList());
        return partIds.SelectMany(partId => places.GetValueOrDefault(partId) ?? []).Select(place => all[place]);
    }

    /// <summary>The nodes of some parts' elements, in rising order.</summary>
    public int[] NodesOfParts(params int[] partIds) => [.. Enum.GetValues<ElementKind>().SelectMany(kind => NodesOf(kind, ElementsOf(kind, partIds))).Distinct().Order()];

    public static IEnumerable<int> NodesOf(ElementKind kind, IEnumerable<MeshElement> some)
    {
        HashSet<int> found = [];
        foreach (MeshElement element in some)
        {
            for (int corner = 0; corner < Mesh.CornerCount(kind); corner++)
            {
                found.Add(element.Nodes[corner]);
            }
        }

        found.Remove(0);
        return found;
    }

    private static TItem[] InOrder<TItem>(List<TItem> items, Func<TItem, int> idOf, Action<TItem, TItem> duplicate)
    {
        long[] keys = new long[items.Count];
        for (int place = 0; place < keys.Length; place++)
        {
            keys[place] = ((long)idOf(items[place]) << 32) | (uint)place;
        }

        Array.Sort(keys);
        var sorted = new TItem[keys.Length];
        int count = 0;
        for (int place = 0; place < keys.Length; place++)
        {
            if (place > 0 && keys[place] >> 32 == keys[place - 1] >> 32)
            {
                duplicate(sorted[count - 1], items[(int)keys[place]]);
            }
            else
            {
                sorted[count++] = items[(int)keys[place]];
            }
        }

        Array.Resize(ref sorted, count);
        return sorted;
    }
}
