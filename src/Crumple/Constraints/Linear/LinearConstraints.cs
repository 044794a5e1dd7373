using Crumple.Elements;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints.Linear;

/// <summary>Makes the node sets and interpolations of a model.</summary>
internal static class LinearConstraints
{
    public static IEnumerable<Feature> Create(SolverState state, ElementSet elements)
    {
        Lazy<double> size = new(() => TypicalSize.Of(state.Nodes, elements));
        return [.. state.Model.All<SharedMotion>().SelectMany(shared => Enumerable.Range(0, 3)
                .Where(axis => ((int)shared.Shared >> axis & 1) != 0).Select(axis => new SharedMotionRows(state, shared, axis, size.Value))),
            .. state.Model.All<Interpolation>().Select(interpolation => new InterpolationRows(state, interpolation, size.Value))];
    }
}
