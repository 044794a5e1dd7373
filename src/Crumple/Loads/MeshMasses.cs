using Crumple.Elements;

namespace Crumple.Loads;

/// <summary>The mass that elements lump at each node, found once however many cards ask for a part's share of it.</summary>
internal sealed class MeshMasses(ElementSet elements)
{
    public ElementGroup[] Groups => elements.Groups;

    public double[] Whole
    {
        get
        {
            if (field is null)
            {
                Lump(Groups, field = new double[elements.ElementsAtNode.Length]);
            }

            return field;
        }
    }

    /// <summary>Adds the mass of some groups to that of the nodes, which starts at zero. Returns the nodes that got any.</summary>
    public static List<int> Lump(IEnumerable<ElementGroup> groups, double[] masses)
    {
        List<int> found = [];
        foreach (ElementGroup group in groups)
        {
            for (int element = 0; element < group.Count; element++)
            {
                double mass = group.TotalsOf(element).Mass;
                for (int corner = 0; corner < group.CornerCount && mass > 0; corner++)
                {
                    int node = group.NodeOf(element, corner);
                    if (masses[node] == 0)
                    {
                        found.Add(node);
                    }

                    masses[node] += mass * group.ShareOf(element, corner);
                }
            }
        }

        return found;
    }
}
