namespace Crumple.Modeling;

/// <summary>Which of a tied node's rotations follow the face that holds it.</summary>
internal enum TiedRotations
{
    None,

    /// <summary>Those about axes in the face; the node may spin about the normal.</summary>
    Bending,

    /// <summary>All three follow the nodes of a shell, which hardly resist a spin about its normal.</summary>
    Nodal,

    /// <summary>Bending, and the spin about the normal follows the face's corners, which carry torsion as forces.</summary>
    BendingAndTorsion,
}

/// <summary>A tie fails when (tension / Normal)^NormalExponent + (shear / Shear)^ShearExponent reaches 1. A limit of zero is none.</summary>
internal sealed record TieStrength(double Normal, double Shear)
{
    public double NormalExponent { get; init; } = 2;

    public double ShearExponent { get; init; } = 2;

    /// <summary>The limits are forces on a node, not stresses.</summary>
    public bool IsForce { get; init; }

    /// <summary>If positive, a failed tie's traction falls in a straight line to nothing over this opening.</summary>
    public double CriticalOpening { get; init; }

    /// <summary>If positive, that opening is the one which takes this energy per area, in tension and in shear.</summary>
    public (double Normal, double Shear) Toughness { get; init; }

    /// <summary>Mixes the two toughnesses by a power law if positive, and by Benzeggagh and Kenane's (1996) if negative.</summary>
    public double MixingExponent { get; init; } = 1;

    public bool IsExceededBy((double Tension, double Shear) load) => Term(load.Tension, Normal, NormalExponent) + Term(load.Shear, Shear, ShearExponent) >= 1;

    /// <summary>The opening at which a tie that failed under these stresses carries nothing; zero if it is brittle.</summary>
    public double FinalOpening(double tension, double shear)
    {
        if (!(Toughness.Normal > 0 && Toughness.Shear > 0))
        {
            return CriticalOpening;
        }

        double squared = tension * tension + shear * shear, mix = shear * shear / squared;
        double toughness = MixingExponent < 0
            ? Toughness.Normal + (Toughness.Shear - Toughness.Normal) * Math.Pow(mix, -MixingExponent)
            : Math.Pow(Term(1 - mix, Toughness.Normal, MixingExponent) + Term(mix, Toughness.Shear, MixingExponent), -1 / MixingExponent);
        return 2 * toughness / Math.Sqrt(squared);
    }

    private static double Term(double value, double limit, double exponent) => limit <= 0 ? 0 : exponent == 2 ? value * value / (limit * limit) : Math.Pow(value / limit, exponent);
}

/// <summary>Nodes of the first side that are fastened to faces of the second. Unless the pairing is of nodes, the tie is weighted by area.</summary>
internal sealed record TiedContact(int Id, ContactPairing Pairing, ContactSide First, ContactSide Second) : ContactDefinition(Id, Pairing, First, Second)
{
    public TiedRotations Rotations { get; init; }

    /// <summary>Thicknesses alone set the tying distance, whatever the size of the faces.</summary>
    public bool TiesByThickness { get; init; }

    /// <summary>Nodes that touch later are tied too.</summary>
    public bool TiesOnTouch { get; init; }

    /// <summary>Null for a tie that never fails.</summary>
    public TieStrength? Strength { get; init; }

    /// <summary>Strengths that replace <see cref="Strength"/>, by node id.</summary>
    public IReadOnlyDictionary<int, TieStrength>? OwnStrengths { get; init; }

    /// <summary>What acts on the nodes that are not tied, or no longer. It runs under the tie's id, birth and death.</summary>
    public SlidingContact? Sliding { get; init; }

    public TieStrength? StrengthAt(int nodeId) => OwnStrengths?.GetValueOrDefault(nodeId) ?? Strength;
}
