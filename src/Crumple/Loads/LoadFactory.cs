using Crumple.Elements;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Loads;

/// <summary>Makes the loads and dampers of a model.</summary>
internal static class LoadFactory
{
    public static IEnumerable<Feature> Create(SolverState state, ElementSet elements)
    {
        TimedDefinition[] acting = [.. state.Model.All<TimedDefinition>().Where(definition => definition.Acts)];
        WarnOfShortCurves(state, acting);
        if (acting.OfType<PointLoad>().Any())
        {
            yield return new PointLoads(state, acting.OfType<PointLoad>());
        }

        if (acting.OfType<Pressure>().Any())
        {
            yield return new Pressures(state, elements, acting.OfType<Pressure>());
        }

        MeshMasses mesh = new(elements);
        foreach (BodyLoad load in acting.OfType<BodyLoad>())
        {
            yield return new BodyForce(state, mesh, load);
        }

        foreach (MassDamping damping in acting.OfType<MassDamping>())
        {
            yield return new MassDamper(state, mesh, damping);
        }
    }

    private static void WarnOfShortCurves(SolverState state, TimedDefinition[] acting)
    {
        double endTime = state.Model.Control<Termination>().EndTime;
        foreach (TimedDefinition load in acting.Where(load => load is not PointLoad { FollowsTravel: true }).DistinctBy(load => load.Curve))
        {
            if (load.Scale * load.Curve.Y[^1] != 0 && endTime - ((load as Pressure)?.Arrival ?? 0) is var last && last > load.Curve.X[^1] && load.At(last) == 0)
            {
                state.Diagnostics.Warning("curve-ends-early", load.Location,
                    FormattableString.Invariant($"curve {load.Curve.Id} ends at {load.Curve.X[^1]:G6}, before the run does, and the load then drops to zero"),
                    "Add a point at or after the end time if the load is to stay.");
            }
        }
    }
}
