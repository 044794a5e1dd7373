using Crumple.Elements;
using Crumple.State;

namespace Crumple.Solvers;

/// <summary>Chooses the quanta that make sums of nodal forces exact, and so independent of their order.</summary>
internal static class ForceQuanta
{
    /// <summary>No sane force moves a node by an element's size in one step, which is about E times its area.</summary>
    public static void Choose(Structure structure)
    {
        (SolverState state, Nodes nodes) = (structure.State, structure.State.Nodes);
        (double force, double length) = (0, 0);
        foreach (ElementGroup group in structure.Elements.Groups)
        {
            for (int element = 0; element < group.Count; element++)
            {
                double size = (nodes.Position[group.NodeOf(element, 0)] - nodes.Position[group.NodeOf(element, group.CornerCount / 2)]).Length;
                double stiffness = size > 0 ? group.TotalsOf(element).Mass * group.Part.Material.YoungsModulus / (group.Part.Material.Density * size) : 0;
                (force, length) = (double.IsFinite(stiffness) ? Math.Max(force, stiffness) : force, Math.Max(length, size));
            }
        }

        if (force == 0 && length > 0)
        {
            // Springs and fluids have no modulus, so the same is asked of their step.
            double step = structure.Features.Aggregate(structure.FirstStep.StableStep, (least, feature) => Math.Min(least, feature.StableStep));
            force = step > 0 ? nodes.Mass.Take(nodes.Count).Max() * length / (step * step) : 0;
        }

        state.Forces.SetQuanta(Quantum.Above(16 * force), Quantum.Above(16 * force * length));
    }

    /// <summary>A model whose forces outgrow the quantum gets a coarser one, by a rule that depends on the totals alone. Returns whether it did.</summary>
    public static bool Coarsen(NodalForces sums, double force, double moment)
    {
        (Quantum forces, Quantum moments) = (sums.ForceQuantum, sums.MomentQuantum);
        bool outgrown = 8 * force > forces.Limit || 8 * moment > moments.Limit;
        if (outgrown)
        {
            sums.SetQuanta(8 * force > forces.Limit ? Quantum.Above(256 * force) : forces, 8 * moment > moments.Limit ? Quantum.Above(256 * moment) : moments);
        }

        return outgrown;
    }
}
