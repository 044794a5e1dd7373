using Crumple.Constraints;
using Crumple.Constraints.Joints;
using Crumple.Constraints.Linear;
using Crumple.Constraints.Walls;
using Crumple.Constraints.Welds;
using Crumple.Contact;
using Crumple.Contact.Ties;
using Crumple.Elements;
using Crumple.Elements.Discrete;
using Crumple.Loads;
using Crumple.Modeling;
using Crumple.Solvers.Monitors;
using Crumple.State;

namespace Crumple.Solvers;

/// <summary>Everything that acts on the nodes besides elements and supports. A new kind of load or constraint is one line here.</summary>
internal static class FeatureCatalog
{
    /// <summary>Those that make rigid bodies come first, since the rest ask which nodes are rigid; those that only watch come last.</summary>
    public static List<Feature> Create(SolverState state, ElementSet elements)
    {
        List<Feature> features = [.. WeldBuilder.Create(state, elements)];
        features.AddRange(SpringStep.Create(state, elements));
        features.AddRange(LinearConstraints.Create(state, elements));
        features.AddRange(LoadFactory.Create(state, elements));
        features.AddRange(HeatWork.Create(state, elements));
        features.AddRange(JointSet.Create(state, elements));
        features.AddRange(JointSpring.Create(state));
        features.AddRange(Dashpots.Create(state));
        features.AddRange(BodyStopper.Create(state));
        features.AddRange(RigidWalls.Create(state, elements));
        SlidingInterface[] sliding = [.. state.Model.All<SlidingContact>().OrderBy(contact => contact.Id).Select(contact => new SlidingInterface(state, elements, contact))];
        TiedInterface[] ties = [.. state.Model.All<TiedContact>().OrderBy(contact => contact.Id).Select(contact => new TiedInterface(state, elements, contact))];
        sliding = [.. sliding, .. ties.Select(tie => tie.Sliding).OfType<SlidingInterface>()];
        features.AddRange([.. ties, .. sliding]);
        features.AddRange(state.Model.All<ForceTransducer>().Select(transducer => new Transducer(state, elements, transducer, sliding, ties)));

        features.AddRange(state.Model.All<CrossSection>().Select(section => new SectionGauge(state, elements, section)));
        features.AddRange(state.Model.All<EndCriterion>().Select(criterion => new EndWatch(state, elements, criterion)));
        return features;
    }
}
