namespace Crumple.Numerics;

/// <summary>Four items held in place.</summary>
[InlineArray(4)]
internal struct Four<TItem>
{
    private TItem first;
}

/// <summary>Eight items held in place.</summary>
[InlineArray(8)]
internal struct Eight<TItem>
{
    private TItem first;
}

/// <summary>Five items held in place.</summary>
[InlineArray(5)]
internal struct Five<TItem>
{
    private TItem first;
}
