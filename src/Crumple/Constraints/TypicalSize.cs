using Crumple.Elements;
using Crumple.State;

namespace Crumple.Constraints;

/// <summary>A length by which the misses of constraints are judged.</summary>
internal static class TypicalSize
{
    /// <summary>The median of the first edges of a sample of the elements; 1 if there are none.</summary>
    public static double Of(Nodes nodes, ElementSet elements)
    {
        int stride = 1 + elements.Groups.Sum(group => group.Count) / 1000;
        double[] edges = [.. elements.Groups.Where(group => group.CornerCount > 1).SelectMany(group => Enumerable.Range(0, (group.Count + stride - 1) / stride)
            .Select(sample => (nodes.Position[group.NodeOf(sample * stride, 1)] - nodes.Position[group.NodeOf(sample * stride, 0)]).Length)).Where(edge => edge > 0).Order()];
        return edges.Length == 0 ? 1 : edges[edges.Length / 2];
    }
}
