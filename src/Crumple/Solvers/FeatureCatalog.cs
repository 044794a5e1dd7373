using Crumple.Constraints.Walls;
using Crumple.Contact;
using Crumple.Elements;
using Crumple.Loads;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Solvers;

/// <summary>Everything that acts on the nodes besides elements and supports. A new kind of load or constraint is one line here.</summary>
internal static class FeatureCatalog
{
    /// <summary>Those that make rigid bodies come first, since the rest ask which nodes are rigid; those that only watch come last.</summary>
    public static List<Feature> Create(SolverState state, ElementSet elements)
    {
        List<Feature> features = [];
        features.AddRange(LoadFactory.Create(state, elements));
        features.AddRange(RigidWalls.Create(state, elements));
        SlidingInterface[] sliding = [.. state.Model.All<SlidingContact>().OrderBy(contact => contact.Id).Select(contact => new SlidingInterface(state, elements, contact))];
        features.AddRange(sliding);
        features.AddRange(state.Model.All<ForceTransducer>().Select(transducer => new Transducer(state, elements, transducer, sliding)));

        return features;
    }
}
