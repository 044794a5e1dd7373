using Crumple.Modeling;
using Crumple.Numerics;

namespace Crumple.Tests.Keywords;

public class DefinitionReadingTests
{
    private const string RigidPart = "*PART_INERTIA\n\n3,1,3\n1,2,3,5,1\n1,0,0,2,0,3\n4,0,0\n0,1,0,0,0,1\n*MAT_RIGID\n3,7.85e-6,210,0.3\n-1,1,101001\n1\n*DEFINE_COORDINATE_VECTOR\n1,0,1,0,0,0,1\n";
    private const string Ramp = "*DEFINE_CURVE\n1\n0,0\n1,1\n";

    [Fact]
    public void ACurveIsShiftedAndThenScaled()
    {
        Curve curve = CurveOf("*DEFINE_CURVE\n1,0,2,3,1,10\n0,0\n1,1");
        Assert.Equal((0, 30, 33), (curve.At(1), curve.At(2), curve.At(4)));
    }

    [Theory]
    [InlineData("1,0,30,1,5,1")]
    [InlineData("1,0,30,1,0,1,10")]
    public void ASmoothCurveCoversItsDistance(string card)
    {
        Curve curve = CurveOf($"*DEFINE_CURVE_SMOOTH\n{card}");
        Assert.Equal(30, curve.Integral(0, 100), 1e-10);
        Assert.Equal((0, 10, 0), (curve.At(0.5), curve.At(3), curve.At(5)));
    }

    [Fact]
    public void ControlsReachSectionsAndParts()
    {
        Part part = SampleDeck.With("*CONTROL_SHELL\n,,,1,16\n,1\n*CONTROL_HOURGLASS\n4,0.03\n*CONTROL_BULK_VISCOSITY\n,,-1\n*SECTION_SHELL\n3,0,0,3\n1,3\n*PART\n\n3,3,1").Parts[2];
        Assert.Equal(new ShellSection(16, 1.5) { Points = 3, Lobatto = true, Thins = true }, part.Section with { Location = default });
        Assert.Equal(new Hourglass { Form = HourglassForm.Stiffness, Coefficient = 0.03, Bending = 0.03, Warping = 0.03, ViscosityInShells = true }, part.Hourglass);
    }

    [Fact]
    public void ARigidPartHasLocalConstraintsAndInertia()
    {
        Model model = SampleDeck.With(RigidPart + Ramp + "*BOUNDARY_PRESCRIBED_MOTION_RIGID_LOCAL\n3,5,0,1");
        var material = (RigidMaterial)model.Parts[2].Material;
        Assert.Equal((Freedoms.X | Freedoms.Z | Freedoms.AboutZ, Vector3d.Axis(1)), (material.Fixed, material.Axes.X));
        Matrix3d inertia = model.Only<RigidInertia>().Inertia;
        Assert.Equal((3, 1, 2), (inertia.X.X, inertia.Y.Y, inertia.Z.Z));
        Assert.Equal(new Vector3d(4, 0, 0), model.Only<RigidInitialVelocity>().Velocity);
        PrescribedMotion motion = model.Only<PrescribedMotion>();
        Assert.Equal((MotionShape.About, Vector3d.Axis(1), 3, true), (motion.Shape, motion.Direction, motion.RigidPartId, motion.TurnsWithBody));
    }

    [Theory]
    [InlineData("*INITIAL_VELOCITY\n0\n9", 4)]
    [InlineData("*INITIAL_VELOCITY\n0,0,0,-2\n9", 9)]
    [InlineData("*INITIAL_VELOCITY_RIGID_BODY\n3,7\n*INITIAL_VELOCITY\n0,0,0,-2\n9", 7)]
    public void AStatedRigidVelocityIsReplacedOnlyOnRequest(string cards, double expected) => Assert.Equal(expected, SampleDeck.With(RigidPart + cards).Only<RigidInitialVelocity>().Velocity.X);

    [Fact]
    public void ANodalRigidBodyMayShareAPartsNumber()
    {
        Model model = SampleDeck.With("*SET_NODE\n1\n11,12\n*CONSTRAINED_NODAL_RIGID_BODY_SPC\n1,0,1\n1,7\n*CONSTRAINED_EXTRA_NODES_NODE\n1,13");
        NodalRigidBody body = model.Only<NodalRigidBody>();
        Assert.DoesNotContain(model.Parts, part => part.Id == body.PartId);
        Assert.Equal((body.PartId, Freedoms.Translations), (model.Only<ExtraNodes>().PartId, body.Fixed));
    }

    [Fact]
    public void APartCanBeMadeRigidAndMerged()
    {
        Model model = SampleDeck.With("*DEFORMABLE_TO_RIGID\n2,1");
        Assert.All(model.Parts, part => Assert.True(part.IsRigid));
        Assert.Equal((1, 2), (model.Only<MergedRigidBodies>().LeadPartId, model.Only<MergedRigidBodies>().PartId));
    }

    [Fact]
    public void CirclingAboutYTakesItsOffsetsAsZAndX()
    {
        PrescribedMotion motion = SampleDeck.With(Ramp + "*BOUNDARY_PRESCRIBED_MOTION_NODE\n1,-10,2,1,0,0,0,0.5\n3,4").Only<PrescribedMotion>();
        Assert.Equal((MotionShape.CirclingFreely, Vector3d.Axis(1), new Vector3d(4, 0, 3)), (motion.Shape, motion.Direction, motion.Centre));
        Assert.Equal((MotionQuantity.Displacement, 1, 0.5, double.PositiveInfinity), (motion.Quantity, motion.Scale, motion.Birth, motion.Death));
    }

    [Fact]
    public void APlaneHoldsTheNodesOnIt() => Assert.Equal([2, 3, 6, 7, 12, 15], SampleDeck.With("*CONSTRAINED_GLOBAL\n1,5,1,1.0").Only<Support>().NodeIds);

    [Fact]
    public void ASpinCanBeGivenByTwoNodes()
    {
        InitialVelocity velocity = SampleDeck.With("*INITIAL_VELOCITY_GENERATION\n2,2,3,1\n,,,-999,2,6").Only<InitialVelocity>();
        Assert.Equal((new Vector3d(0, 0, 3), new Vector3d(1, 0, 0), 6), (velocity.Spin, velocity.Centre, velocity.NodeIds.Length));
    }

    [Theory]
    [InlineData("SURFACE_TO_SURFACE", "", "TwoWay Penalty")]
    [InlineData("SURFACE_TO_SURFACE", "4\n0,1,2", "TwoWay Lagrange offsets")]
    [InlineData("NODES_TO_SURFACE", "*CONTROL_CONTACT\n,,,2", "NodesToSurface Penalty offsets")]
    [InlineData("SLIDING_ONLY", "", "OneWay Lagrange closed")]
    [InlineData("SLIDING_ONLY_PENALTY", "", "OneWay Penalty closed")]
    [InlineData("AUTOMATIC_SINGLE_SURFACE", "", "SingleSurface Penalty offsets limited")]
    [InlineData("AUTOMATIC_GENERAL", "*CONTROL_CONTACT\n\n,,,,,1", "SingleSurface Penalty offsets")]
    [InlineData("ERODING_SURFACE_TO_SURFACE", "1,1,1\n4", "TwoWay Lagrange offsets free")]
    [InlineData("CONSTRAINT_NODES_TO_SURFACE", "1", "NodesToSurface Lagrange offsets")]
    public void AContactKeywordIsAChoiceOfOptions(string name, string more, string expected)
    {
        SlidingContact contact = SampleDeck.With($"*CONTACT_{name}\n1,2,3,3\n\n\n{more}").Only<SlidingContact>();
        (bool, string Name)[] traits = [(contact.OffsetsShells, " offsets"), (contact.LimitsThickness, " limited"), (contact.NeverOpens, " closed"), (contact.KeepsFreeNodes, " free")];
        Assert.Equal(expected, $"{contact.Pairing} {contact.Enforcement}{string.Concat(traits.Where(trait => trait.Item1).Select(trait => trait.Name))}");
    }

    [Fact]
    public void AContactReadsItsHeadingParallelCardsAndFactors()
    {
        SlidingContact contact = SampleDeck.With("""
            *CONTACT_AUTOMATIC_SURFACE_TO_SURFACE_MPP_ID
                     7door, left
            0,200
            &                  0       1.0
            1,1,6,2
            0.4,0.2,3,100,20,0,0.5,2
            2,0,0.3,0,0,0,0.5
            *SET_PART
            1
            2
            *CONTROL_CONTACT
            0.2
            """).Only<SlidingContact>();
        Assert.Equal((7, "door, left", 0.5, 2, 0.2), (contact.Id, contact.Title, contact.Birth, contact.Death, contact.Damping));
        Assert.Equal(new FrictionLaw(0.2, 0.1, 3, 100), contact.Friction);
        Assert.Equal((1, 4, 0.3, 2, 2), (contact.First.PartIds.Single(), contact.First.PenaltyScale, contact.First.Thickness, contact.Second.PartIds.Single(), contact.Second.PenaltyScale));
    }

    [Fact]
    public void FrictionComesFromATableOfPairs()
    {
        SlidingContact contact = SampleDeck.With("*CONTACT_AUTOMATIC_SINGLE_SURFACE\n0\n-2\n*DEFINE_FRICTION\n1,0.1\n2,1,0.7").Only<SlidingContact>();
        Assert.Equal((0.1, 0.7), (contact.Friction.Static, contact.PairFriction![(1, 2)].Static));
    }

    [Fact]
    public void ContactsKeepTheirIdsWhereTheyCan()
    {
        string cards = string.Concat("0113".Select(id => $"*CONTACT_AUTOMATIC_GENERAL_ID\n{id}\n0\n"));
        Assert.Equal([2, 1, 4, 3], SampleDeck.With(cards).All<SlidingContact>().Select(contact => contact.Id));
    }

    [Fact]
    public void ANumberOfStatesBecomesAnInterval() => Assert.Equal(0.25, SampleDeck.With("*DATABASE_BINARY_D3PLOT\n,,,8\n*CONTROL_TERMINATION\n2").Only<HistoryRequest>().Interval);

    private static Curve CurveOf(string cards) => SampleDeck.With($"{cards}\n*BOUNDARY_PRESCRIBED_MOTION_NODE\n1,1,0,1").Only<PrescribedMotion>().Curve;
}
