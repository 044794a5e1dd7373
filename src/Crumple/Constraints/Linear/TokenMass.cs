using Crumple.State;

namespace Crumple.Constraints.Linear;

/// <summary>Rows move nodes by forces, so a node that only follows others needs some mass.</summary>
internal static class TokenMass
{
    private const double Share = 1e-3;

    /// <summary>Gives a free node that has no mass a thousandth of the mean of some others; with a radius, rotary inertia too.</summary>
    public static void Ensure(Nodes nodes, int node, int[] others, double radius = 0)
    {
        if (nodes.Body[node] is not null)
        {
            return;
        }

        if (nodes.Mass[node] == 0)
        {
            nodes.AddMass(node, Token());
        }

        if (radius > 0 && nodes.Mass[nodes.RotationOf(node)] == 0)
        {
            nodes.AddMass(nodes.RotationOf(node), radius * radius * Token());
        }

        double Token() => Share * others.Average(other => nodes.MeshMass[other] > 0 ? nodes.MeshMass[other] : nodes.Mass[nodes.CarrierOf(other)]);
    }
}
